package dev.skillretriever.index.opensearch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillretriever.cli.Sandbox;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The example's cluster of two nodes, for one class of tests. */
final class Nodes implements BeforeAllCallback, AfterAllCallback {
  String url;

  @Override
  public void beforeAll(ExtensionContext context) throws Exception {
    url = script("start", "2").lines().reduce((first, last) -> last).orElseThrow();
  }

  @Override
  public void afterAll(ExtensionContext context) throws Exception {
    script("stop");
  }

  static String script(String... arguments) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.concat(Stream.of("examples/opensearch/cluster.sh"), Stream.of(arguments))
                .toList());
    builder
        .environment()
        .put(
            "CLUSTER_DIR",
            System.getProperty("java.io.tmpdir")
                + "/skill-retriever-test-cluster-"
                + System.getProperty("user.name"));
    Process process = builder.redirectErrorStream(true).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(out).isZero();
    return out;
  }

  /** A machine with an empty home that reads a catalogue. */
  Sandbox reader(String index) {
    Sandbox reader = Sandbox.temporary();
    reader.variables.put("SKILL_RETRIEVER_INDEX", url + "/" + index);
    return reader;
  }
}
