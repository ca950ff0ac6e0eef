package dev.skillretriever.parse;

import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.io.Parallel;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.TextFile;
import dev.skillretriever.io.UserError;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads all components of one source. */
public final class SourceReader {
  private static final int MAX_NAME = 200;
  private static final int MAX_DESCRIPTION = 8_000;

  /**
   * What a source holds.
   *
   * @param components in the order of their paths; two of one type and name share an id until
   *     {@link Ids} tells them apart
   */
  public record Contents(List<Component> components, List<Notice> notices) {}

  private SourceReader() {}

  public static Contents read(String source, SourceTree tree) {
    Plugins plugins = new Plugins(tree);
    Layout layout = new Layout(tree, plugins);
    MarkdownReader markdown = new MarkdownReader(source, tree, layout, plugins);
    ConfigReader config = new ConfigReader(source, tree, plugins);
    List<Component> components = new ArrayList<>();
    Parallel.map(
            List.copyOf(tree.paths()),
            path -> {
              try {
                return readFile(path, layout, markdown, config);
              } catch (RuntimeException e) {
                tree.skip(path, UserError.describe(e));
                return List.<Component>of();
              }
            })
        .forEach(components::addAll);
    plugins.manifests().forEach(manifest -> components.addAll(config.readInline(manifest)));
    return new Contents(components, tree.notices());
  }

  /** A Markdown component with the text that its file has now; any other as it is. */
  public static Component reread(Component component, byte[] file) {
    if (component.type().isConfiguration()) {
      return component;
    }
    try {
      String text = TextFile.decode(file).text();
      FrontMatter header = FrontMatter.of(text);
      return new Component(
          component.summary(),
          component.plugin(),
          text,
          header.bodyStart(),
          header.fields(),
          component.files());
    } catch (TextFile.NotText | FrontMatter.TooLarge e) {
      throw new UserError(
          component.id() + " can no longer be read. Run `skill-retriever sync` to see why.", e);
    }
  }

  private static List<Component> readFile(
      String path, Layout layout, MarkdownReader markdown, ConfigReader config) {
    ComponentType type = layout.typeOf(path).orElse(null);
    if (type == null) {
      return layout.isLooseMarkdown(path)
          ? markdown.readIfAgent(path).stream().toList()
          : List.of();
    }
    Optional<Plugins.Manifest> replacing = markdown.plugins().replacing(path);
    if (replacing.isPresent()) {
      markdown
          .tree()
          .skip(
              path,
              replacing.get().plugin().manifest()
                  + " lists its "
                  + type
                  + "s, and this is not among them");
      return List.of();
    }
    return type.isConfiguration()
        ? config.read(path, type)
        : markdown.read(path, type).stream().toList();
  }

  static Summary summary(
      String source, ComponentType type, String name, String description, String path) {
    Summary summary =
        new Summary(
            new ComponentId(""),
            tidy(name, MAX_NAME),
            type,
            tidy(description, MAX_DESCRIPTION),
            source,
            path);
    return summary.withId(ComponentId.of(source, type, summary.slug()));
  }

  private static String tidy(String text, int limit) {
    return Printable.shorten(
        Normalizer.normalize(Printable.line(text), Normalizer.Form.NFC), limit);
  }
}
