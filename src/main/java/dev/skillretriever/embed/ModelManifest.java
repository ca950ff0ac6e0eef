package dev.skillretriever.embed;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.TextFile;
import dev.skillretriever.io.UserError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * An embedding model, as its {@code manifest.json} describes it.
 *
 * @param model the ONNX file, relative to the manifest
 * @param tokenizer the Hugging Face tokenizer file, likewise
 * @param modelSha256 empty if not stated
 * @param baselineCosine see {@link Likeness}; 0 if not stated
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
    double baselineCosine) {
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
    if (Stream.of(name, model, tokenizer, pooling).anyMatch(Objects::isNull)
        || dimensions < 1
        || maxTokens < 8) {
      throw new IllegalArgumentException(
          "it needs name, model, tokenizer, dimensions, max_tokens (at least 8) and pooling (mean or cls)");
    }
    if (baselineCosine < 0 || baselineCosine > 0.95) {
      throw new IllegalArgumentException("baseline_cosine must be from 0 to 0.95");
    }
    modelSha256 = requireNonNullElse(modelSha256, "");
    tokenizerSha256 = requireNonNullElse(tokenizerSha256, "");
    queryPrefix = requireNonNullElse(queryPrefix, "");
    documentPrefix = requireNonNullElse(documentPrefix, "");
  }

  static ModelManifest read(Path file) {
    try {
      return Json.mapper()
          .treeToValue(Json.lenient(TextFile.read(file, 1 << 20).text()), ModelManifest.class);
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
