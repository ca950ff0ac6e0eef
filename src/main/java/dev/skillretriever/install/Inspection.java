package dev.skillretriever.install;

import dev.skillretriever.edit.Addition;
import dev.skillretriever.edit.Changes;
import dev.skillretriever.edit.ConfigFile;
import dev.skillretriever.edit.Content;
import dev.skillretriever.host.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** How the files and entries of an installed component differ from the lock. */
record Inspection(List<String> edited, List<String> missing) {
  static Inspection of(Lock.Item item, Places places, Changes changes) {
    List<String> edited = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (Lock.Written file : item.files()) {
      Path path = places.resolve(file.path());
      Optional<Content> there = changes.read(path);
      if (there.filter(content -> content.sha256().equals(file.sha256())).isEmpty()) {
        (there.isEmpty() ? missing : edited).add(places.show(path));
      }
    }
    for (Lock.Merged entry : item.entries()) {
      Path path = places.resolve(entry.file());
      Addition.State state = new ConfigFile(path, changes).stateOf(entry.addition());
      if (state != Addition.State.PRESENT) {
        (state == Addition.State.ABSENT ? missing : edited)
            .add(entry.addition().place() + " in " + places.show(path));
      }
    }
    return new Inspection(edited, missing);
  }
}
