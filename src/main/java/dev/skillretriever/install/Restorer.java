package dev.skillretriever.install;

import dev.skillretriever.catalog.BundledFile;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.catalog.Support;
import dev.skillretriever.host.Places;
import dev.skillretriever.index.Index;
import dev.skillretriever.io.Disk;
import dev.skillretriever.io.Progress;
import dev.skillretriever.io.UserError;
import dev.skillretriever.parse.SourceReader;
import dev.skillretriever.parse.SourceTree;
import dev.skillretriever.paths.RelativePaths;
import dev.skillretriever.source.Checkouts;
import dev.skillretriever.source.Source;
import dev.skillretriever.translate.Artifact;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Puts back what a lock file lists, byte for byte. A component comes from the index if that has the
 * locked version, and else from its source at the locked commit.
 */
public final class Restorer {
  private record Fetched(SourceTree tree, List<Component> components, SupportCache cache) {}

  private final Places places;
  private final boolean force;
  private final Parcels parcels;
  private final Progress progress;
  private final Path scratch;
  private final Map<Lock.Origin, Fetched> fetched = new HashMap<>();

  public Restorer(Installer installer, Index index, Progress progress) {
    this.places = installer.places();
    this.force = installer.force();
    parcels = new Parcels(index, places);
    this.progress = progress;
    scratch = places.environment().home().resolve("restore-" + ProcessHandle.current().pid());
  }

  public Draft restore() throws IOException {
    Draft draft = new Draft(places, force);
    if (draft.ledger().items().isEmpty()) {
      throw new UserError(
          "there is no "
              + Lock.file(places)
              + " to restore. Go into the project, or name the components to install.");
    }
    List<Lock.Item> later = new ArrayList<>();
    try {
      for (Lock.Item item : draft.ledger().items()) {
        Inspection inspection = draft.inspect(item);
        if (inspection.missing().isEmpty() && (inspection.edited().isEmpty() || !force)) {
          draft.keep(item);
          inspection
              .edited()
              .forEach(
                  place ->
                      draft.note(
                          place
                              + " differs from the lock and is left as it is; --force restores it."));
        } else if (!restore(item, draft, false)) {
          later.add(item);
        }
      }
      later.forEach(item -> restore(item, draft, true));
    } finally {
      Disk.deleteTree(scratch);
    }
    return draft;
  }

  /**
   * One that its source has dropped stays at an earlier commit than the files that it shares. It is
   * tried {@code last}, when the others have brought those.
   */
  private boolean restore(Lock.Item item, Draft draft, boolean last) {
    try {
      Payload payload = fromIndex(item).orElseGet(() -> fromSource(item));
      if (!payload.matches(item) && !last) {
        return false;
      }
      for (Lock.Written file : last ? item.files() : List.<Lock.Written>of()) {
        draft
            .read(file.path())
            .filter(
                content ->
                    FileLayout.isSupport(file.path()) && content.sha256().equals(file.sha256()))
            .ifPresent(
                content -> payload.translation().add(new Artifact.File(file.path(), content)));
      }
      if (payload.matches(item)
          || draft.needForce(
              item.id() + " no longer has the hashes in the lock",
              "takes it as its source has it now")) {
        draft.put(payload, item.requested(), item.requires());
      }
    } catch (UserError | UncheckedIOException e) {
      draft.block(
          item.id()
              + " cannot be restored from "
              + item.source().location()
              + ": "
              + UserError.describe(e));
    }
    return true;
  }

  private Optional<Payload> fromIndex(Lock.Item item) {
    try {
      return parcels
          .of(item)
          .map(
              parcel ->
                  payloadOf(
                      new Parcel(parcel.component(), item.source(), parcel.bytes(), parcel.cache()),
                      item))
          .filter(payload -> payload.matches(item));
    } catch (UserError notTheLockedVersion) {
      return Optional.empty();
    }
  }

  private Payload fromSource(Lock.Item item) {
    Fetched source = fetched.computeIfAbsent(item.source(), this::fetch);
    Component component =
        source.components.stream()
            .filter(
                each ->
                    each.summary().path().equals(item.path())
                        && each.type() == item.type()
                        && each.summary().name().equals(item.name()))
            .findFirst()
            .orElseThrow(
                () ->
                    new UserError(
                        "it is not at "
                            + item.path()
                            + " any more. Uninstall it, or install it again by name."));
    Payload payload = payloadOf(parcelOf(component, item, source), item);
    if (payload.matches(item) || item.type() != ComponentType.SKILL) {
      return payload;
    }
    Payload earlier =
        payloadOf(parcelOf(withLockedFiles(component, item, source.tree), item, source), item);
    return earlier.matches(item) ? earlier : payload;
  }

  /** A lock file of version 1 has a root skill with its tests, and none with linked folders. */
  private static Component withLockedFiles(Component skill, Lock.Item item, SourceTree tree) {
    List<BundledFile> files =
        item.files().stream()
            .map(file -> file.path().replaceFirst("^[^/]+/skills/[^/]+/", ""))
            .flatMap(name -> tree.file(RelativePaths.parent(skill.summary().path()), name).stream())
            .toList();
    return skill.withFiles(files, Support.NONE);
  }

  private static Parcel parcelOf(Component component, Lock.Item item, Fetched source) {
    return Parcel.of(
        component.withId(item.id()),
        item.source(),
        path -> {
          try {
            return source.tree.read(path);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        source.cache);
  }

  private Payload payloadOf(Parcel parcel, Lock.Item item) {
    Payload copy = new Translator(parcel, item.host(), places).copy();
    return copy.matches(item) ? copy : Payload.of(parcel, item.host(), places);
  }

  private Fetched fetch(Lock.Origin origin) {
    Source source =
        origin.commit().isEmpty()
            ? Source.folder(origin.name(), places.root().resolve(origin.location()))
            : new Source(
                origin.name(),
                Source.Kind.GIT,
                origin.location(),
                origin.commit(),
                origin.subfolder(),
                Map.of());
    Checkouts checkouts =
        new Checkouts(scratch.resolve(String.valueOf(fetched.size())), places.environment());
    try {
      progress.note("Reading " + source.publicLocation() + " " + origin.commit());
      checkouts.fetch(source);
      SourceTree tree = SourceTree.scan(checkouts.root(source));
      return new Fetched(
          tree, SourceReader.readAll(origin.name(), tree).components(), new SupportCache());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
