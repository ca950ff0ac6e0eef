package dev.skillretriever.context;

import dev.skillretriever.catalog.Summary;
import java.util.function.Supplier;

/**
 * A result that may be shown.
 *
 * @param quote its best passage; asked for only if there may be room
 */
public record Offer(Summary summary, Tier tier, Supplier<String> quote) {}
