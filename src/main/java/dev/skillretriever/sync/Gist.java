package dev.skillretriever.sync;

import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.io.Printable;
import dev.skillretriever.text.Outline;

/**
 * The text that stands for a component's meaning: its name, its description and its opening prose,
 * without code.
 */
public final class Gist {
  private static final int LENGTH = 900;

  private Gist() {}

  public static String of(Component component) {
    Summary summary = component.summary();
    StringBuilder gist =
        new StringBuilder(summary.name().replace('-', ' ').replace('_', ' '))
            .append(". ")
            .append(Printable.shorten(summary.description(), LENGTH));
    if (!component.type().isConfiguration()) {
      for (Outline.Block block : Outline.of(component.text(), component.bodyStart())) {
        if (gist.length() >= LENGTH) {
          break;
        }
        String words =
            block.kind() == Outline.Kind.CODE
                ? ""
                : Outline.plain(Printable.shorten(block.in(component.text()), LENGTH));
        if (!summary.description().contains(words)) {
          gist.append(' ').append(words);
        }
      }
    }
    return Printable.shorten(gist.toString(), LENGTH);
  }
}
