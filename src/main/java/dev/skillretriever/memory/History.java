package dev.skillretriever.memory;

import dev.skillretriever.catalog.ComponentId;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The whole memory at one moment, in the shape that is stored and exported.
 *
 * @param revision goes up with every change but a recommendation
 */
public record History(
    int version, long revision, Map<String, Usage> usageStats, Map<String, Pair> coSelections) {
  static final int VERSION = 1;
  public static final History EMPTY = new History(VERSION, 0, Map.of(), Map.of());

  public History {
    usageStats = Collections.unmodifiableMap(new TreeMap<>(usageStats));
    coSelections = Collections.unmodifiableMap(new TreeMap<>(coSelections));
  }

  public Usage usage(ComponentId id) {
    return usageStats.getOrDefault(id.value(), Usage.none(id));
  }

  /** The pairs that a component is part of, the most frequent first. */
  public List<Pair> partners(ComponentId id) {
    return coSelections.values().stream()
        .filter(pair -> pair.componentA().equals(id) || pair.componentB().equals(id))
        .sorted(Comparator.comparingLong(Pair::count).reversed())
        .toList();
  }

  History recommended(Map<ComponentId, Long> times, Instant now) {
    Map<String, Usage> usage = new HashMap<>(usageStats);
    times.forEach((id, count) -> usage.put(id.value(), usage(id).recommended(count, now)));
    return new History(VERSION, revision, usage, coSelections);
  }

  History selected(List<ComponentId> ids, Instant now) {
    Map<String, Usage> usage = new HashMap<>(usageStats);
    Map<String, Pair> pairs = new HashMap<>(coSelections);
    for (int i = 0; i < ids.size(); i++) {
      usage.put(ids.get(i).value(), usage(ids.get(i)).selected(now));
      for (ComponentId other : ids.subList(0, i)) {
        Pair pair = new Pair(ids.get(i), other, 1);
        pairs.merge(pair.key(), pair, Pair::plus);
      }
    }
    return new History(VERSION, revision + 1, usage, pairs);
  }
}
