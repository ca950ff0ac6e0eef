package dev.skillretriever.catalog;

import java.util.List;

/**
 * A component in full. All of it comes from strangers.
 *
 * @param text the defining file with LF line ends; for configuration, the JSON that a host takes
 * @param bodyStart where the front matter ends in {@code text}
 * @param fields the front matter
 */
public record Component(
    Summary summary,
    Plugin plugin,
    String text,
    int bodyStart,
    List<HeaderField> fields,
    List<BundledFile> files) {
  public Component {
    fields = List.copyOf(fields);
    files = List.copyOf(files);
  }

  public ComponentId id() {
    return summary.id();
  }

  public ComponentType type() {
    return summary.type();
  }

  public String body() {
    return text.substring(bodyStart);
  }

  /** Every value of a front-matter key. */
  public List<String> values(String key) {
    return fields.stream().filter(f -> f.key().equals(key)).map(HeaderField::value).toList();
  }

  public Component withId(ComponentId id) {
    return new Component(summary.withId(id), plugin, text, bodyStart, fields, files);
  }
}
