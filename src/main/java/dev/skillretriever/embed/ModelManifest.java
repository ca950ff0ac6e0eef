package dev.skillretriever.embed;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.skillretriever.catalog.Likeness;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.TextFile;
import dev.skillretriever.io.UserError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An embedding model, as its {@code manifest.json} describes it.
 *
 * @param model the ONNX file, relative to the manifest; or the model's name at {@code endpoint}
 * @param tokenizer the Hugging Face tokenizer file, relative to the manifest
 * @param modelSha256 empty if not stated
 * @param baselineCosine see {@link Likeness}; 0 if not stated
 * @param gate tells a request for help from the talk and small orders of a working session
 * @param jargon tells the field's terms from everyday words
 * @param endpoint the URL of an OpenAI-compatible API; empty for a local model
 * @param apiKeyEnv the variable that holds the endpoint's key
 */
public record ModelManifest(
    String name,
    String model,
    String modelSha256,
    String tokenizer,
    String tokenizerSha256,
    int dimensions,
    int maxTokens,
    Pooling pooling,
    String queryPrefix,
    String documentPrefix,
    double baselineCosine,
    boolean englishOnly,
    @Nullable Classifier gate,
    @Nullable Classifier jargon,
    String endpoint,
    String apiKeyEnv,
    int batchSize,
    int timeoutSeconds) {
  /** The most inputs that OpenAI takes in one request. */
  private static final int MAX_BATCH = 2_048;

  /** How the vectors of a text's tokens become one. */
  public enum Pooling {
    MEAN,
    CLS;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public ModelManifest {
    endpoint = requireNonNullElse(endpoint, "");
    if (!endpoint.isEmpty()) {
      name = requireNonNullElse(name, model);
      tokenizer = "";
      pooling = Pooling.MEAN;
      maxTokens = maxTokens == 0 ? 512 : maxTokens;
    }
    if (Stream.of(name, model, tokenizer, pooling).anyMatch(Objects::isNull)
        || dimensions < 1
        || maxTokens < 8) {
      throw new IllegalArgumentException(
          endpoint.isEmpty()
              ? "it needs name, model, tokenizer, dimensions, max_tokens (at least 8) and pooling (mean or cls)"
              : "beside endpoint it needs model and dimensions, and max_tokens must be at least 8");
    }
    if (batchSize < 0 || batchSize > MAX_BATCH || timeoutSeconds < 0) {
      throw new IllegalArgumentException(
          "batch_size must be from 1 to " + MAX_BATCH + ", and timeout_seconds at least 1");
    }
    if (Stream.of(gate, jargon)
        .filter(Objects::nonNull)
        .anyMatch(each -> each.weights().size() != dimensions)) {
      throw new IllegalArgumentException("gate and jargon need one weight for each dimension");
    }
    if (baselineCosine < 0 || baselineCosine > 0.95) {
      throw new IllegalArgumentException("baseline_cosine must be from 0 to 0.95");
    }
    modelSha256 = requireNonNullElse(modelSha256, "");
    tokenizerSha256 = requireNonNullElse(tokenizerSha256, "");
    queryPrefix = requireNonNullElse(queryPrefix, "");
    documentPrefix = requireNonNullElse(documentPrefix, "");
    apiKeyEnv = requireNonNullElse(apiKeyEnv, "SKILL_RETRIEVER_API_KEY");
    batchSize = batchSize == 0 ? 32 : batchSize;
    timeoutSeconds = timeoutSeconds == 0 ? 5 : timeoutSeconds;
  }

  public Likeness likeness() {
    return new Likeness(baselineCosine);
  }

  static ModelManifest read(Path file, Consumer<String> warnings) {
    try {
      JsonNode json =
          Json.lenient(TextFile.read(file, 1 << 20).textOrWarn(file.toString(), warnings));
      // An empty file lacks what an empty object lacks.
      return Json.mapper()
          .treeToValue(
              json.isMissingNode() || json.isNull() ? Json.object() : json, ModelManifest.class);
    } catch (JsonProcessingException e) {
      throw new UserError(
          "the model manifest "
              + file
              + " is not usable: "
              + Json.problem(e)
              + ". See docs/models.md.",
          e);
    } catch (IOException e) {
      throw new UserError("the model manifest cannot be read: " + UserError.describe(e), e);
    }
  }
}
