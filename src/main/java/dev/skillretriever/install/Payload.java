package dev.skillretriever.install;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillretriever.catalog.BundledFile;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.catalog.Names;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.context.Tokens;
import dev.skillretriever.edit.Addition;
import dev.skillretriever.edit.Content;
import dev.skillretriever.graph.Claims;
import dev.skillretriever.host.Host;
import dev.skillretriever.host.Places;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.UserError;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a component becomes in one host and scope.
 *
 * @param files by their place, as {@link Places} takes it
 * @param configFile the place of the file that {@code additions} go to
 */
record Payload(
    Parcel parcel,
    Host host,
    Map<String, Content> files,
    String configFile,
    List<Addition> additions) {
  private static final Pattern SCRIPT_PLACE =
      Pattern.compile("\\.claude/(?:(?:hooks|scripts)/.+|[\\w.-]+\\.(?:sh|py|js|mjs|ts))");

  /** Why a host cannot take a component; empty if it can. */
  static Optional<String> obstacle(Component component, Host host) {
    if (!host.takes(component.type())) {
      return Optional.of(
          host
              + " cannot take a component of type "
              + component.type()
              + " from here; "
              + (Host.CLAUDE_CODE.takes(component.type())
                  ? "only claude-code can"
                  : "read it with `show`"));
    }
    if (component.type() == ComponentType.HOOK) {
      JsonNode hooks = Json.read(component.text(), JsonNode.class).path("hooks");
      if (!hooks.isObject()
          || hooks.properties().stream()
              .anyMatch(
                  event -> !event.getKey().matches("[A-Z]\\w*") || !event.getValue().isArray())) {
        return Optional.of(host + " cannot take it, because it is a hook in another host's format");
      }
    }
    return Optional.empty();
  }

  static Payload of(Parcel parcel, Host host, Places places) {
    Component component = parcel.component();
    if (component.type().isConfiguration()) {
      return ofConfiguration(parcel, host, places);
    }
    String slug = component.summary().slug();
    String folder = host.skillsFolder() + "/" + slug + "/";
    Map<String, Content> files = new LinkedHashMap<>();
    files.put(
        component.type() == ComponentType.SKILL
            ? folder + "SKILL.md"
            : ".claude/" + component.type() + "s/" + slug + ".md",
        Content.of(parcel.file(component.summary().path()), false));
    component
        .files()
        .forEach(file -> files.putIfAbsent(folder + file.name(), content(parcel, file)));
    return new Payload(parcel, host, files, Places.SETTINGS, List.of());
  }

  private static Payload ofConfiguration(Parcel parcel, Host host, Places places) {
    Component component = parcel.component();
    boolean ofPlugin = ScriptPaths.PLUGIN_ROOT.matcher(component.text()).find();
    String pluginFolder =
        ".claude/skill-retriever/"
            + Names.slug(component.summary().source() + " " + component.plugin().name());
    Map<String, Content> files = new LinkedHashMap<>();
    for (BundledFile file : component.files()) {
      boolean placed = SCRIPT_PLACE.matcher(file.name()).matches();
      if (!placed && !ofPlugin) {
        throw new UserError(
            component.id()
                + " wants a file at \""
                + Printable.line(file.name())
                + "\", outside .claude/hooks and .claude/scripts, so nothing was changed. Install it by hand if you trust it.");
      }
      files.put(placed ? file.name() : pluginFolder + "/" + file.name(), content(parcel, file));
    }
    JsonNode config =
        new ScriptPaths(places, component.type(), files.keySet(), pluginFolder)
            .rewrite(Json.read(component.text(), ObjectNode.class).without("version"));
    List<Addition> additions = new ArrayList<>();
    flatten(List.of(), config, additions);
    return new Payload(
        parcel,
        host,
        files,
        component.type() == ComponentType.MCP ? places.servers() : Places.SETTINGS,
        additions);
  }

  private static Content content(Parcel parcel, BundledFile file) {
    return Content.of(parcel.file(file.path()), file.executable());
  }

  /** As the host merges settings: lists by item, objects by key, and some objects whole. */
  private static void flatten(List<String> keys, JsonNode value, List<Addition> additions) {
    if (value.isObject() && Claims.merges(String.join(".", keys))) {
      value.forEachEntry(
          (key, inner) ->
              flatten(Stream.concat(keys.stream(), Stream.of(key)).toList(), inner, additions));
    } else if (value.isArray()) {
      value.valueStream().distinct().forEach(item -> additions.add(new Addition(keys, true, item)));
    } else {
      additions.add(new Addition(keys, false, value));
    }
  }

  /** The entry for the lock, before it is known which parts are ours. */
  Lock.Item item(boolean requested, List<ComponentId> requires) {
    Component component = parcel.component();
    Summary summary = component.summary();
    int body = component.type().isConfiguration() ? 0 : Tokens.count(component.body());
    boolean always = component.type() == ComponentType.RULE;
    int standing =
        always ? body : body == 0 ? 0 : Tokens.count(summary.name() + ": " + summary.description());
    return new Lock.Item(
        summary.id(),
        summary.name(),
        summary.type(),
        host,
        parcel.origin(),
        summary.path(),
        requested,
        requires,
        standing,
        always ? 0 : body,
        files.entrySet().stream()
            .map(file -> new Lock.Written(file.getKey(), file.getValue().sha256(), true))
            .toList(),
        additions.stream().map(addition -> new Lock.Merged(configFile, addition, true)).toList());
  }
}
