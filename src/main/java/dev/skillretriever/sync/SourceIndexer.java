package dev.skillretriever.sync;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillretriever.audit.Auditor;
import dev.skillretriever.audit.Finding;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Links;
import dev.skillretriever.context.Tokens;
import dev.skillretriever.graph.Claims;
import dev.skillretriever.graph.SourceLinker;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Filter;
import dev.skillretriever.index.Index;
import dev.skillretriever.index.Keys;
import dev.skillretriever.index.Records;
import dev.skillretriever.index.TermCounts;
import dev.skillretriever.index.local.LocalWriter;
import dev.skillretriever.io.Hashes;
import dev.skillretriever.io.Parallel;
import dev.skillretriever.io.Progress;
import dev.skillretriever.io.UserError;
import dev.skillretriever.parse.Flaws;
import dev.skillretriever.parse.Ids;
import dev.skillretriever.parse.Marks;
import dev.skillretriever.parse.SourceReader;
import dev.skillretriever.parse.SourceTree;
import dev.skillretriever.source.Source;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** Writes the changes of one source into the index. */
record SourceIndexer(LocalWriter writer, Vectors vectors, Progress progress) {
  /** What was done, and the ids to store with the source. */
  record Result(SyncReport.Changes changes, Map<String, ComponentId> pins) {}

  private record Known(String revision, String place) {}

  Result index(Source source, SourceTree tree, Index before) {
    Map<ComponentId, Known> known = new HashMap<>();
    before.forEach(
        new Filter(Optional.empty(), Optional.of(source.name())),
        entry -> known.put(entry.id(), new Known(entry.revision(), Ids.place(entry.summary()))));
    Map<String, ComponentId> earlierIds = new HashMap<>(source.pinnedIds());
    known.forEach((id, was) -> earlierIds.put(was.place, id));

    SourceReader.Contents contents = SourceReader.read(source.name(), tree);
    contents.notices().forEach(notice -> progress.note(source.name() + ": " + notice));
    Ids ids = Ids.assign(contents.components(), earlierIds);

    SourceLinker linker = new SourceLinker(ids.components());
    Auditor auditor = new Auditor();
    AtomicInteger added = new AtomicInteger();
    AtomicInteger updated = new AtomicInteger();
    int embeddedBefore = vectors.embedded();
    vectors.prefetch(ids.components(), progress);
    try (Progress.Task task =
        progress.start("Indexing " + source.name(), ids.components().size())) {
      Parallel.forEach(
          ids.components(),
          component -> {
            Links links = linker.linksOf(component);
            String revision = revision(component, links, tree);
            Known was = known.get(component.id());
            if (was == null || !was.revision.equals(revision)) {
              put(component, links, revision, auditor.audit(component, path -> read(tree, path)));
              (was == null ? added : updated).incrementAndGet();
            }
            task.step();
          });
    }
    ids.components().forEach(component -> known.remove(component.id()));
    known.keySet().forEach(gone -> writer.delete(Keys.id(gone)));
    return new Result(
        new SyncReport.Changes(
            source.name(),
            ids.components().size(),
            added.get(),
            updated.get(),
            known.size(),
            vectors.embedded() - embeddedBefore,
            contents.notices(),
            contents.elsewhere(),
            ""),
        ids.pins());
  }

  private void put(Component component, Links links, String revision, List<Finding> findings) {
    String gist = Gist.of(component);
    long key = vectors.key(gist);
    TermCounts terms = TermCounts.of(component);
    String content = Claims.content(component);
    Entry entry =
        new Entry(
            component.summary(),
            content,
            revision,
            Tokens.count(component.body()),
            Flaws.of(component),
            findings,
            Claims.of(component, content),
            vectors.of(key, gist),
            terms.table(),
            Marks.of(component),
            component.plugin().loadedBy(),
            links);
    writer.put(component, entry, terms, key);
  }

  /** A file that cannot be read cannot be installed either, so it has nothing to audit. */
  private static byte[] read(SourceTree tree, String path) {
    try {
      return tree.read(path);
    } catch (IOException | UserError unreadable) {
      return new byte[0];
    }
  }

  private static String revision(Component component, Links links, SourceTree tree) {
    MessageDigest digest = Hashes.digest();
    digest.update(Records.encode(links));
    digest.update(Records.encode(component));
    component.allFiles().forEach(file -> digest.update(tree.stamp(file.path()).getBytes(UTF_8)));
    return HexFormat.of().formatHex(digest.digest(), 0, 12);
  }
}
