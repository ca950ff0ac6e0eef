package dev.skillretriever.index;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * A component's term counts in the form that is stored and searched in place: its weighted length,
 * the sorted hashes of its terms, and a byte for each term and zone. With it, candidates are scored
 * without their text.
 */
public final class TermTable {
  static final int MAX_COUNT = 255;
  private static final Zone[] ZONES = Zone.values();

  private final ByteBuffer bytes;
  private final int size;

  TermTable(ByteBuffer bytes) {
    this.bytes = bytes;
    this.size = (bytes.limit() - Integer.BYTES) / (Integer.BYTES + ZONES.length);
  }

  static TermTable of(Map<String, int[]> counts) {
    List<int[]> rows = new ArrayList<>(counts.size());
    long[] order = new long[counts.size()];
    int length = 0;
    for (Map.Entry<String, int[]> term : counts.entrySet()) {
      order[rows.size()] = (long) hash(term.getKey()) << 32 | rows.size();
      rows.add(term.getValue());
      length += weigh(zone -> term.getValue()[zone]);
    }
    Arrays.sort(order);
    ByteBuffer bytes =
        ByteBuffer.allocate(Integer.BYTES + order.length * (Integer.BYTES + ZONES.length))
            .putInt(length);
    for (long term : order) {
      bytes.putInt((int) (term >> 32));
    }
    for (long term : order) {
      for (int count : rows.get((int) term)) {
        bytes.put((byte) count);
      }
    }
    return new TermTable(bytes.flip());
  }

  /** FNV-1a. {@link String#hashCode} collides often on pairs of Chinese characters. */
  public static int hash(String term) {
    int hash = 0x811C9DC5;
    for (int i = 0; i < term.length(); i++) {
      hash = (hash ^ term.charAt(i)) * 0x01000193;
    }
    return hash;
  }

  /** The sum of all weighted counts. */
  public int length() {
    return bytes.getInt(0);
  }

  /** How many different terms there are. */
  public int size() {
    return size;
  }

  public int hashAt(int row) {
    return bytes.getInt(Integer.BYTES * (1 + row));
  }

  /** The row of a term's hash, or -1. */
  public int find(int hash) {
    int low = 0;
    int high = size - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int found = hashAt(middle);
      if (found == hash) {
        return middle;
      } else if (found < hash) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1;
  }

  public int count(int row, Zone zone) {
    return Byte.toUnsignedInt(
        bytes.get(Integer.BYTES * (1 + size) + row * ZONES.length + zone.ordinal()));
  }

  public int weightedCount(int row) {
    return weigh(zone -> count(row, ZONES[zone]));
  }

  ByteBuffer bytes() {
    return bytes.duplicate();
  }

  static int weigh(IntUnaryOperator countInZone) {
    int sum = 0;
    for (Zone zone : ZONES) {
      sum += zone.weight() * countInZone.applyAsInt(zone.ordinal());
    }
    return sum;
  }
}
