package dev.skillretriever.index;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.catalog.Links;
import dev.skillretriever.catalog.Plugin;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.text.Language;
import dev.skillretriever.text.Sketch;

/**
 * What is kept of a component to link it with those of other sources. It is small, because all are
 * in memory at once.
 *
 * @param summary without its description
 * @param english whether its description is
 * @param own its links within its own source
 */
public record Profile(
    Summary summary,
    boolean english,
    String plugin,
    String content,
    Sketch sketch,
    Embedding vector,
    Links own) {
  public static Profile of(Entry entry, Plugin plugin, Sketch sketch) {
    Summary full = entry.summary();
    return new Profile(
        new Summary(full.id(), full.name(), full.type(), "", full.source(), full.path()),
        Language.isEnglish(full.description()),
        plugin.name(),
        entry.content(),
        sketch,
        entry.vector(),
        entry.links());
  }

  public ComponentId id() {
    return summary.id();
  }
}
