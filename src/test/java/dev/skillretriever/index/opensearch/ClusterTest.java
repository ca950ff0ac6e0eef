package dev.skillretriever.index.opensearch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.skillretriever.cli.Sandbox;
import dev.skillretriever.io.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The faults that a healthy cluster will not show, played by a scripted server on loopback. */
class ClusterTest {
  private static final String WHOLE =
      "200 {\"responses\": [{\"_shards\": {\"total\": 2, \"successful\": 2, \"failed\": 0}, \"hits\": {\"hits\": []}}]}";

  private final Deque<String> replies = new ConcurrentLinkedDeque<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private Sandbox box;
  private HttpServer server;
  private String url;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    box = new Sandbox(folder);
    serve(HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0), "http");
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  /** The last reply repeats; "silence" is none. */
  private void serve(HttpServer fresh, String scheme) {
    server = fresh;
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestHeaders().getFirst("Authorization")
                  + " "
                  + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          String reply = replies.size() > 1 ? replies.remove() : replies.element();
          if (!reply.equals("silence")) {
            exchange.sendResponseHeaders(Integer.parseInt(reply.substring(0, 3)), 0);
            exchange.getResponseBody().write(reply.substring(4).getBytes(UTF_8));
            exchange.close();
          }
        });
    server.start();
    url = scheme + "://127.0.0.1:" + server.getAddress().getPort() + "/catalogue";
  }

  private Cluster cluster(String... script) {
    replies.addAll(List.of(script));
    return new Cluster(Address.parse(url), box.environment());
  }

  private static List<JsonNode> search(Cluster cluster) {
    return new Reads(cluster, "index").search(List.of(Json.object()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "429 busy",
        "200 {\"responses\": [{\"status\": 429, \"error\": {\"type\": \"circuit_breaking_exception\"}}]}",
        "200 {\"responses\": [{\"_shards\": {\"total\": 2, \"successful\": 1, \"failed\": 1}, \"hits\": {}}]}",
        "200 {\"responses\": [{\"_shards\": {\"total\": 2, \"successful\": 1, \"failed\": 0}, \"hits\": {}}]}",
        "200 {\"responses\": [{\"timed_out\": true, \"hits\": {}}]}"
      })
  void overloadAndPartialAnswersAreTriedAgain(String refusal) {
    assertThat(search(cluster(refusal, refusal, WHOLE))).hasSize(1);
    assertThat(requests).hasSize(3);
  }

  @Test
  void lastingPartialAnswerIsAnError() {
    assertThatThrownBy(
            () ->
                search(
                    cluster(
                        "200 {\"responses\": [{\"_shards\": {\"total\": 2, \"successful\": 1, \"failed\": 1}}]}")))
        .hasMessageContaining("only 1 of 2 shards");
  }

  @Test
  void bulkResendsOnlyWhatWasTurnedAwayAndReportsWhatWasRefused() {
    Bulk bulk =
        new Bulk(
            cluster(
                "200 {\"items\": [{\"delete\": {\"status\": 200}}, {\"delete\": {\"status\": 429, \"error\": {}}}]}",
                "200 {\"items\": [{\"delete\": {\"_id\": \"second\", \"status\": 400, \"error\": {\"type\": \"bad\", \"reason\": \"why\"}}}]}"),
            () -> "index");
    bulk.delete("first");
    bulk.delete("second");
    assertThatThrownBy(bulk::flush).hasMessageContaining("refused the document second (bad: why)");
    assertThat(requests.get(1)).contains("second").doesNotContain("first");
  }

  @Test
  void silentOrStoppedClusterGivesAClearError() {
    assertThatThrownBy(() -> cluster("silence").once("GET", "", "", Duration.ofMillis(200)))
        .hasMessageContaining("gave no answer");
    server.stop(0);
    box.variables.put("SKILL_RETRIEVER_INDEX", url);
    assertThat(box.run("search", "pdf").err()).contains(url + " cannot be reached");
  }

  @Test
  void anotherFormatIsRefusedWithTheReason() {
    replies.add(
        "200 {\"_index\": \"catalogue-1700000000000-0000abcd\", \"_source\": {\"head\": {\"manifest\": {\"format\": 99}}}}");
    box.variables.put("SKILL_RETRIEVER_INDEX", url);
    assertThat(box.run("list").err()).contains("has format 99");
  }

  @Test
  void credentialsAreSentButNeverShownOrExposed() {
    replies.add("401 {\"error\": \"hunter2\"}");
    box.variables.putAll(
        Map.of(
            "SKILL_RETRIEVER_INDEX",
            url,
            Cluster.USERNAME,
            "me",
            Cluster.PASSWORD,
            "hunter2",
            "SKILL_RETRIEVER_DEBUG",
            "1"));
    assertThat(box.run("list").err()).contains("refused access").doesNotContain("hunter2");
    assertThat(requests).singleElement().asString().startsWith("Basic bWU6aHVudGVyMg==");
    box.variables.put("SKILL_RETRIEVER_INDEX", url.replace("//", "//me:hunter2@"));
    assertThat(box.run("list").err())
        .contains("must not hold credentials")
        .doesNotContain("hunter2");
    assertThatThrownBy(
            () -> new Cluster(Address.parse("http://search.invalid/catalogue"), box.environment()))
        .hasMessageContaining("unencrypted");
  }

  @Test
  void tlsTrustsOnlyTheNamedAuthority() throws Exception {
    Path store = box.root.resolve("store.p12");
    new ProcessBuilder(
            System.getProperty("java.home") + "/bin/keytool",
            "-genkeypair",
            "-keyalg",
            "EC",
            "-alias",
            "node",
            "-dname",
            "CN=node",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            store.toString(),
            "-storepass",
            "secret")
        .start()
        .waitFor();
    KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(keys, "secret".toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(managers.getKeyManagers(), null, null);
    HttpsServer secure =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    secure.setHttpsConfigurator(new HttpsConfigurator(context));
    server.stop(0);
    serve(secure, "https");
    assertThatThrownBy(() -> search(cluster(WHOLE))).hasMessageContaining(Cluster.CA_FILE);
    String pem =
        "-----BEGIN CERTIFICATE-----\n"
            + Base64.getMimeEncoder().encodeToString(keys.getCertificate("node").getEncoded())
            + "\n-----END CERTIFICATE-----\n";
    box.variables.put(Cluster.CA_FILE, box.write("ca.pem", pem).toString());
    assertThat(search(cluster())).hasSize(1);
  }

  @Test
  void nodeThatIsNotReadyIsLeftForTheNext() throws IOException {
    HttpServer sick =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    sick.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(503, -1);
          exchange.close();
        });
    sick.start();
    try {
      url = url.replace("//", "//127.0.0.1:" + sick.getAddress().getPort() + ",");
      assertThat(search(cluster(WHOLE))).hasSize(1);
    } finally {
      sick.stop(0);
    }
  }
}
