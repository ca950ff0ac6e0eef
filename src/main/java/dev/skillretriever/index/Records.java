package dev.skillretriever.index;

import dev.skillretriever.catalog.BundledFile;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.catalog.HeaderField;
import dev.skillretriever.catalog.Plugin;
import dev.skillretriever.catalog.Summary;
import java.nio.ByteBuffer;

/**
 * The binary form of what both back ends store. A query decodes dozens of these, which JSON is too
 * slow for.
 */
public final class Records {
  private static final ComponentType[] TYPES = ComponentType.values();

  private Records() {}

  public static byte[] encode(Entry entry) {
    return write(entry.summary())
        .text(entry.content())
        .text(entry.revision())
        .number(entry.bodyTokens())
        .bytes(ByteBuffer.wrap(entry.vector().bytes()))
        .bytes(entry.terms().bytes())
        .finish();
  }

  public static Entry entry(byte[] bytes) {
    Wire.In in = new Wire.In(bytes);
    return new Entry(
        summary(in), in.text(), in.text(), in.number(), vector(in), new TermTable(in.bytes()));
  }

  public static byte[] encode(Component component) {
    Wire.Out out = write(component.summary());
    Plugin plugin = component.plugin();
    return out.text(plugin.name())
        .text(plugin.manifest())
        .list(plugin.dependencies(), out::text)
        .text(component.text())
        .number(component.bodyStart())
        .list(
            component.fields(),
            field -> out.text(field.key()).text(field.value()).number(field.line()))
        .list(
            component.files(),
            file ->
                out.text(file.name())
                    .text(file.path())
                    .number(file.size())
                    .number(file.executable() ? 1 : 0))
        .finish();
  }

  public static Component component(byte[] bytes) {
    Wire.In in = new Wire.In(bytes);
    return new Component(
        summary(in),
        new Plugin(in.text(), in.text(), in.list(in::text)),
        in.text(),
        in.number(),
        in.list(() -> new HeaderField(in.text(), in.text(), in.number())),
        in.list(() -> new BundledFile(in.text(), in.text(), in.longNumber(), in.number() == 1)));
  }

  private static Wire.Out write(Summary summary) {
    return new Wire.Out()
        .text(summary.id().value())
        .text(summary.name())
        .number(summary.type().ordinal())
        .text(summary.description())
        .text(summary.source())
        .text(summary.path());
  }

  private static Summary summary(Wire.In in) {
    return new Summary(
        new ComponentId(in.text()), in.text(), TYPES[in.number()], in.text(), in.text(), in.text());
  }

  private static Embedding vector(Wire.In in) {
    ByteBuffer stored = in.bytes();
    byte[] values = new byte[stored.limit()];
    stored.get(values);
    return Embedding.fromBytes(values);
  }
}
