package dev.skillretriever.app;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.host.Host;
import dev.skillretriever.host.Places;
import dev.skillretriever.host.Reach;
import dev.skillretriever.index.Resolver;
import dev.skillretriever.install.Draft;
import dev.skillretriever.install.InstallPlan;
import dev.skillretriever.install.Installer;
import dev.skillretriever.install.Restorer;
import dev.skillretriever.install.Status;
import dev.skillretriever.io.UserError;
import dev.skillretriever.memory.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/** Installing, uninstalling, and looking at what is installed. */
public record Installs(App app) {
  private static final int MAX_COMPONENTS = 100;

  /** With no components, restores the lock file. */
  public Draft draft(List<String> components, Host host, Reach scope, boolean force) {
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
            return components.isEmpty()
                ? new Restorer(installer, index, app.progress()).restore()
                : installer.install(Resolver.resolveAll(index, components), host, index);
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
            .filter(step -> !step.dependency() && step.action() == InstallPlan.Verb.INSTALL)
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
