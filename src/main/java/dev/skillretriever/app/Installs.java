package dev.skillretriever.app;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.host.Host;
import dev.skillretriever.host.Places;
import dev.skillretriever.host.Reach;
import dev.skillretriever.install.Draft;
import dev.skillretriever.install.InstallPlan;
import dev.skillretriever.install.Installer;
import dev.skillretriever.install.Lock;
import dev.skillretriever.install.Restorer;
import dev.skillretriever.install.Selection;
import dev.skillretriever.install.Status;
import dev.skillretriever.install.Updater;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.UserError;
import dev.skillretriever.memory.Outcome;
import dev.skillretriever.source.Source;
import dev.skillretriever.source.Sources;
import dev.skillretriever.sync.SyncReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Installing, updating, uninstalling, and looking at what is installed. */
public record Installs(App app) {
  private static final int MAX_COMPONENTS = 100;

  /** With no components, restores the lock file. */
  public Draft draft(List<String> components, Host host, Reach scope, boolean force) {
    return draft(components, Optional.empty(), host, scope, force);
  }

  /**
   * As {@link #draft}, but the first word may name a source, which is added if it is new. Without
   * {@code keepSource}, a new one is forgotten again once the draft has read it.
   */
  public Draft draftFromSource(
      List<String> words, Host host, Reach scope, boolean force, boolean keepSource) {
    if (words.isEmpty() || !namesSource(words.get(0))) {
      return draft(words, host, scope, force);
    }
    List<String> known = sourceNames();
    String source = fetch(words.get(0), known);
    try {
      return draft(words.subList(1, words.size()), Optional.of(source), host, scope, force);
    } finally {
      if (!keepSource && !known.contains(source)) {
        app.syncer().remove(List.of(source));
      }
    }
  }

  private List<String> sourceNames() {
    return app.catalogue().sources().stream().map(Catalogue.SourceInfo::name).toList();
  }

  /** A mistyped id must not send us to the network. */
  private boolean namesSource(String typed) {
    if (typed.matches("(?s)[./~].*|\\w+://.*|[\\w.-]+@[\\w.-]+:.*")) {
      return true;
    }
    if (app.withIndex(index -> Selection.isKnown(typed, index))) {
      return false;
    }
    List<String> sources = sourceNames();
    if (sources.contains(typed)
        || (!typed.isBlank() && Files.isDirectory(app.environment().path(typed)))) {
      return true;
    }
    List<String> steps = List.of(typed.toLowerCase(Locale.ROOT).split("/", -1));
    if (steps.size() < 2 || (steps.size() == 2 && sources.contains(steps.get(0)))) {
      return false;
    }
    String kind = steps.get(steps.size() - 2);
    return !kind.equals("plugin")
        && (steps.size() == 2
            ? ComponentType.parse(kind).isEmpty()
            : !ComponentType.labels().contains(kind));
  }

  /** Adds a source or syncs a known one, and returns its name. */
  private String fetch(String typed, List<String> known) {
    Optional<Source> registered =
        app.sources().all().stream().filter(source -> source.name().equals(typed)).findFirst();
    // A part of owner/repo has that name too, but the whole is asked for.
    if (!known.contains(typed)
        || registered
            .filter(source -> !source.subfolder().isEmpty() && typed.contains("/"))
            .isPresent()) {
      return add(typed);
    }
    registered.ifPresent(source -> app.syncer().sync(List.of(typed)));
    return typed;
  }

  private String add(String location) {
    if (!app.settings().index().isEmpty()) {
      throw new UserError(
          "installs come from the shared catalogue, which has no source \""
              + Printable.line(location)
              + "\". Ask its publisher to add it, or unset the index setting.");
    }
    Source source =
        Sources.fit(
            Source.parse(location, Source.Choices.NONE, app.environment()),
            false,
            app.sources().all());
    SyncReport report = app.syncer().add(List.of(source), false, false);
    if (report.sources().stream()
        .anyMatch(each -> each.name().equals(source.name()) && !each.error().isEmpty())) {
      throw new UserError(
          "nothing was installed, since "
              + source.publicLocation()
              + " cannot be read. Check the address, or give a component's id.");
    }
    app.progress().note(report.text().strip());
    return source.name();
  }

  /**
   * Syncs the sources of what is installed, adding those that only the lock knows, and drafts the
   * update.
   */
  public Draft draftUpdate(
      List<String> components, Optional<Host> host, Reach scope, boolean force) {
    Places places = places(scope);
    Updater updater = new Updater(new Installer(places, force), components, host);
    List<Lock.Origin> origins = updater.origins();
    if (origins.isEmpty()) {
      throw new UserError(
          "nothing is installed in "
              + scope
              + " scope. See `skill-retriever status`, or give --scope.");
    }
    Set<String> unreached = new TreeSet<>();
    if (app.settings().index().isEmpty()) {
      Map<String, Source> sources = new TreeMap<>();
      origins.forEach(
          origin ->
              origin
                  .asSource(places.root())
                  .ifPresent(source -> sources.putIfAbsent(origin.name(), source)));
      List<String> known =
          app.sources().all().stream()
              .map(Source::name)
              .filter(name -> origins.stream().anyMatch(origin -> origin.name().equals(name)))
              .toList();
      sources.keySet().removeAll(known);
      sources
          .values()
          .forEach(
              source ->
                  app.progress()
                      .note(
                          "Adding the source "
                              + source.name()
                              + ", which the lock file names: "
                              + source.publicLocation()));
      Stream.of(
              known.isEmpty() ? List.<SyncReport.Changes>of() : app.syncer().sync(known).sources(),
              sources.isEmpty()
                  ? List.<SyncReport.Changes>of()
                  : app.syncer().add(List.copyOf(sources.values()), false, false).sources())
          .flatMap(List::stream)
          .filter(changes -> !changes.error().isEmpty())
          .forEach(changes -> unreached.add(changes.name()));
    }
    return app.withIndex(index -> updater.update(index, unreached));
  }

  private Draft draft(
      List<String> components, Optional<String> source, Host host, Reach scope, boolean force) {
    if (components.size() > MAX_COMPONENTS) {
      throw new UserError(
          "an install takes at most "
              + MAX_COMPONENTS
              + " components, not "
              + components.size()
              + ". Split it.");
    }
    Installer installer = new Installer(places(scope), force);
    return app.withIndex(
        index -> {
          try {
            return components.isEmpty() && source.isEmpty()
                ? new Restorer(installer, index, app.progress()).restore()
                : installer.install(Selection.of(components, source, index), host, index);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** Applies an install of named components, and counts those as selected. */
  public InstallPlan applyAndSelect(Draft draft) {
    InstallPlan plan = draft.apply();
    List<ComponentId> chosen =
        plan.components().stream()
            .filter(step -> draft.isNamed(step.id()) && step.action() == InstallPlan.Verb.INSTALL)
            .map(InstallPlan.Step::id)
            .toList();
    try {
      if (plan.applied() && !chosen.isEmpty()) {
        app.memory().selected(chosen, Optional.empty(), Outcome.UNKNOWN);
      }
    } catch (UserError | UncheckedIOException e) {
      app.progress().note("installed, but not counted as a selection: " + UserError.describe(e));
    }
    return plan;
  }

  public Draft draftRemoval(
      List<String> components, Optional<Host> host, Reach scope, boolean force) {
    return new Installer(places(scope), force).uninstall(components, host);
  }

  public Status status(List<Reach> scopes) {
    return app.withIndex(index -> Status.of(scopes.stream().map(this::places).toList(), index));
  }

  public Places places(Reach scope) {
    return new Places(app.environment(), scope);
  }
}
