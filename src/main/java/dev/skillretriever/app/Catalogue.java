package dev.skillretriever.app;

import static java.util.Comparator.comparing;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillretriever.audit.AuditReport;
import dev.skillretriever.catalog.BundledFile;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.Links;
import dev.skillretriever.catalog.Relation;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.context.Pages;
import dev.skillretriever.context.TokenBudget;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Filter;
import dev.skillretriever.index.Index;
import dev.skillretriever.index.Manifest;
import dev.skillretriever.index.Resolver;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.TextFile;
import dev.skillretriever.io.UserError;
import dev.skillretriever.parse.RelativePaths;
import dev.skillretriever.retrieve.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Looking at what the index holds. */
public record Catalogue(App app) {
  public static final int DEFAULT_READING_BUDGET = 4_000;

  /** One component with all that is known of it. */
  public record Details(
      @JsonUnwrapped Summary summary,
      String plugin,
      int bodyTokens,
      List<String> files,
      List<Relation> relations,
      List<Links.Missing> missing,
      String body) {}

  /**
   * A registered source.
   *
   * @param components null if it is not indexed yet
   */
  public record SourceInfo(
      String name,
      String location,
      String ref,
      String subfolder,
      String commit,
      @Nullable Integer components,
      @Nullable String syncedAt) {}

  /**
   * Which part of a component to read; an empty file is its body, and an empty query is all of it.
   */
  public record Reading(String file, String query, int offset, TokenBudget budget) {}

  public List<Summary> list(Filter filter) {
    return app.withIndex(
        index -> {
          List<Summary> all = new ArrayList<>();
          index.forEach(filter.checkedAgainst(index.manifest()), entry -> all.add(entry.summary()));
          all.sort(comparing(Summary::id));
          return all;
        });
  }

  public List<SourceInfo> sources() {
    Manifest manifest = app.withIndex(Index::manifest);
    Map<String, SourceInfo> all = new TreeMap<>();
    app.sources()
        .all()
        .forEach(
            source ->
                all.put(
                    source.name(),
                    new SourceInfo(
                        source.name(),
                        source.publicLocation(),
                        source.ref(),
                        source.subfolder(),
                        "",
                        null,
                        null)));
    manifest
        .sources()
        .forEach(
            state ->
                all.put(
                    state.name(),
                    new SourceInfo(
                        state.name(),
                        state.origin(),
                        state.ref(),
                        state.subfolder(),
                        state.commit(),
                        state.components(),
                        state.syncedAt())));
    return List.copyOf(all.values());
  }

  public Details details(String typed) {
    return app.withIndex(
        index -> {
          Entry entry = Resolver.resolve(index, typed);
          Component component = index.component(entry.id());
          return new Details(
              entry.summary(),
              component.plugin().name(),
              entry.bodyTokens(),
              fileNames(component),
              entry.links().relations(),
              entry.links().missing(),
              component.body());
        });
  }

  public String read(String typed, Reading reading) {
    return app.withIndex(
        index -> {
          Component component = index.component(Resolver.resolve(index, typed).id());
          Pages pages =
              reading.file.isEmpty()
                  ? new Pages(
                      component.id() + " (" + component.summary().path() + ")",
                      component.body(),
                      fileNames(component),
                      reading.budget)
                  : new Pages(
                      component.id() + ", file " + reading.file,
                      textOf(index, component, reading.file),
                      List.of(),
                      reading.budget);
          return reading.query.isBlank() || reading.offset != 0
              ? pages.page(reading.offset)
              : pages.sections(Request.checked(reading.query));
        });
  }

  /**
   * Only a file that was listed at indexing can be named, so no argument is ever used as a path.
   */
  private static String textOf(Index index, Component component, String name) {
    String wanted = RelativePaths.resolve("", name).orElse(name);
    if (wanted.equals(component.summary().path())
        || wanted.equalsIgnoreCase(RelativePaths.name(component.summary().path()))) {
      return component.text();
    }
    BundledFile file =
        component.files().stream()
            .filter(each -> each.name().equals(wanted) || each.path().equals(wanted))
            .findFirst()
            .orElseThrow(
                () ->
                    new UserError(
                        component.id()
                            + " has no file \""
                            + Printable.shorten(name, 100)
                            + "\". "
                            + (component.files().isEmpty()
                                ? "It has no bundled files; leave file out."
                                : "Use one of: "
                                    + Printable.shorten(
                                        String.join(", ", fileNames(component)), 300))));
    try {
      return TextFile.decode(index.file(component, file.path())).text();
    } catch (TextFile.NotText e) {
      throw new UserError(
          file.name()
              + " is binary ("
              + file.size()
              + " bytes) and cannot be shown. Install the component to use it.",
          e);
    }
  }

  private static List<String> fileNames(Component component) {
    return component.files().stream().map(BundledFile::name).toList();
  }

  /** The findings of some components, or of all that pass the filter; worst first. */
  public List<AuditReport> audit(List<String> components, Filter filter) {
    return app.withIndex(
        index -> {
          List<AuditReport> reports = new ArrayList<>();
          Consumer<Entry> add = entry -> reports.add(AuditReport.of(entry.id(), entry.findings()));
          if (components.isEmpty()) {
            index.forEach(filter.checkedAgainst(index.manifest()), add);
          } else {
            Resolver.resolveAll(index, components).forEach(add);
          }
          reports.sort(comparing(AuditReport::risk).reversed().thenComparing(AuditReport::id));
          return reports;
        });
  }
}
