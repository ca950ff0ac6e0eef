package dev.skillretriever.rank;

import java.util.Arrays;

/** The weight of every signal. Only an evaluation uses other ones than {@link #DEFAULT}. */
public final class Weights {
  public static final Weights DEFAULT =
      new Weights(Arrays.stream(Signal.values()).mapToDouble(Signal::weight).toArray());

  private final double[] weights;

  private Weights(double[] weights) {
    this.weights = weights;
  }

  public double of(Signal signal) {
    return weights[signal.ordinal()];
  }

  public Weights with(Signal signal, double weight) {
    double[] changed = weights.clone();
    changed[signal.ordinal()] = weight;
    return new Weights(changed);
  }

  double times(double[] values) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += weights[i] * values[i];
    }
    return sum;
  }
}
