package dev.skillretriever.catalog;

import java.util.List;

/**
 * The plugin that ships a component.
 *
 * @param manifest the file that declares it, relative to the source
 * @param dependencies names of the plugins that it needs
 */
public record Plugin(String name, String manifest, List<String> dependencies) {
  public static final Plugin NONE = new Plugin("", "", List.of());

  public Plugin {
    dependencies = List.copyOf(dependencies);
  }

  public boolean exists() {
    return !name.isEmpty();
  }
}
