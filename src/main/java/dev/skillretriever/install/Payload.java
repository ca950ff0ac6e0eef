package dev.skillretriever.install;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillretriever.catalog.BundledFile;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.catalog.Names;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.context.Tokens;
import dev.skillretriever.edit.Content;
import dev.skillretriever.host.Host;
import dev.skillretriever.host.HostProfile;
import dev.skillretriever.host.Places;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.Printable;
import dev.skillretriever.translate.Artifact;
import dev.skillretriever.translate.ComponentFile;
import dev.skillretriever.translate.ScopedRule;
import dev.skillretriever.translate.SlashCommand;
import dev.skillretriever.translate.Translation;
import dev.skillretriever.translate.Untranslatable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What a component becomes in one host and scope. */
record Payload(Parcel parcel, Host host, Translation translation) {
  private static final Pattern SCRIPT_PLACE =
      Pattern.compile("\\.claude/(?:(?:hooks|scripts)/.+|[\\w.-]+\\.(?:sh|py|js|mjs|ts))");

  /** Throws {@link Untranslatable} if the host cannot take it. */
  static Payload of(Parcel parcel, Host host, Places places) {
    HostProfile profile = host.profile();
    Summary summary = parcel.component().summary();
    Payload payload = new Payload(parcel, host, new Translation());
    Translation translation = payload.translation;
    switch (summary.type()) {
      case SKILL -> profile.skill(payload.markdown(), places.scope());
      case AGENT -> profile.agent(payload.markdown(), places.scope());
      case COMMAND -> profile.command(new SlashCommand(payload.markdown()), places.scope());
      case RULE -> profile.rule(ScopedRule.of(payload.markdown()), places);
      case MCP ->
          payload
              .configuration(places)
              .path("mcpServers")
              .forEachEntry((name, server) -> profile.server(name, server, places, translation));
      case HOOK ->
          profile.hook(summary.slug(), payload.configuration(places), places.scope(), translation);
      case SETTING -> profile.setting(payload.configuration(places), translation);
      case SANDBOX ->
          throw new Untranslatable("a sandbox has no place in any host; read it with `show`");
    }
    return payload.withScripts(places);
  }

  /** A plain copy, which is what the hashes in a lock file of version 1 may be of. */
  static Payload untranslated(Parcel parcel, Host host, Places places) {
    Component component = parcel.component();
    ComponentType type = component.type();
    String slug = component.summary().slug();
    Payload payload = new Payload(parcel, host, new Translation());
    if (type == ComponentType.SKILL) {
      payload.markdown().writeToFolder(host.profile().skillsFolder() + "/" + slug);
    } else if (host != Host.CLAUDE_CODE
        || !Set.of("agent", "command", "rule", "mcp").contains(type.toString())) {
      return of(parcel, host, places);
    } else if (type == ComponentType.MCP) {

      payload
          .configuration(places)
          .path("mcpServers")
          .forEachEntry(
              (name, server) ->
                  payload.translation.add(host.profile().placeServer(name, server, places)));
    } else {
      payload.markdown().writeTo(".claude/" + type + "s/" + slug + ".md");
    }
    if (type == ComponentType.RULE) {
      payload.translation.loadAlways();
    }
    return payload.withScripts(places);
  }

  /** Whether it puts in place just what {@code item} records. */
  boolean matches(Lock.Item item) {
    return item.sameContent(written(), merged());
  }

  /** Whether {@code item}, which is this one's, records no more than a plain copy. */
  boolean fitsFirstLockVersion(Lock.Item item, Places places) {
    return (host == Host.CLAUDE_CODE || item.type() == ComponentType.SKILL)
        && untranslated(parcel, host, places).matches(item);
  }

  private ComponentFile markdown() {
    Component component = parcel.component();
    Map<String, Content> bundled = new LinkedHashMap<>();
    component.files().forEach(file -> bundled.putIfAbsent(file.name(), content(file)));
    return new ComponentFile(
        component, parcel.file(component.summary().path()), bundled, translation);
  }

  /** With the paths of its scripts pointed at their places. */
  private ObjectNode configuration(Places places) {
    Component component = parcel.component();
    Set<String> scripts =
        component.files().stream().map(file -> placeOf(file, places)).collect(toSet());
    return (ObjectNode)
        new ScriptPaths(places, component.type(), scripts, pluginFolder(places))
            .rewrite(Json.read(component.text(), ObjectNode.class));
  }

  private Payload withScripts(Places places) {
    Component component = parcel.component();
    if (!component.type().isConfiguration()) {
      return this;
    }
    boolean ofPlugin = ScriptPaths.PLUGIN_ROOT.matcher(component.text()).find();
    for (BundledFile file : component.files()) {
      if (!ofPlugin && !SCRIPT_PLACE.matcher(file.name()).matches()) {
        throw new Untranslatable(
            "it wants a file at \""
                + Printable.line(file.name())
                + "\", outside .claude/hooks and .claude/scripts; install it by hand if you trust it");
      }
      translation.add(new Artifact.File(placeOf(file, places), content(file)));
    }
    return this;
  }

  private String placeOf(BundledFile file, Places places) {
    return SCRIPT_PLACE.matcher(file.name()).matches()
        ? file.name()
        : pluginFolder(places) + "/" + file.name();
  }

  private String pluginFolder(Places places) {
    Component component = parcel.component();
    return host.profile().folder(places.scope())
        + "/skill-retriever/"
        + Names.slug(component.summary().source() + " " + component.plugin().name());
  }

  private Content content(BundledFile file) {
    return Content.of(parcel.file(file.path()), file.executable());
  }

  /** By their place, as {@link Places} takes it. */
  Map<String, Content> files() {
    Map<String, Content> files = new LinkedHashMap<>();
    for (Artifact artifact : translation.artifacts()) {
      if (artifact instanceof Artifact.File file) {
        files.put(file.place(), file.content());
      }
    }
    return files;
  }

  List<Artifact.Entry> entries() {
    return translation.artifacts().stream()
        .filter(Artifact.Entry.class::isInstance)
        .map(Artifact.Entry.class::cast)
        .toList();
  }

  /** The entry for the lock, before it is known which parts are ours. */
  Lock.Item item(boolean requested, List<ComponentId> requires) {
    Component component = parcel.component();
    Summary summary = component.summary();
    int body = component.type().isConfiguration() ? 0 : Tokens.count(component.body());
    boolean always = translation.isAlwaysLoaded();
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
        written(),
        merged());
  }

  private List<Lock.Written> written() {
    return files().entrySet().stream()
        .map(file -> new Lock.Written(file.getKey(), file.getValue().sha256(), true))
        .toList();
  }

  private List<Lock.Merged> merged() {
    return entries().stream()
        .map(entry -> new Lock.Merged(entry.place(), entry.addition(), true))
        .toList();
  }
}
