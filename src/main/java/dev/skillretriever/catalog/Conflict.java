package dev.skillretriever.catalog;

/** Two components that cannot both be in use. */
public record Conflict(ComponentId componentA, ComponentId componentB, String reason) {}
