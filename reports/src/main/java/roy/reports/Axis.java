package roy.reports;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import roy.data.Numbers;

/** A linear scale with round tick marks. */
record Axis(double low, double high, double step) {
  /** Covers the finite values and ends on ticks. */
  static Axis round(DoubleStream values, int ticks) {
    Axis tight = tight(values, ticks);
    return new Axis(
        Math.floor(tight.low / tight.step + 1e-9) * tight.step,
        Math.ceil(tight.high / tight.step - 1e-9) * tight.step,
        tight.step);
  }

  /** Covers the finite values and no more. */
  static Axis tight(DoubleStream values, int ticks) {
    double[] finite = values.filter(Double::isFinite).toArray();
    double low = Arrays.stream(finite).min().orElse(0);
    double high = Arrays.stream(finite).max().orElse(1);
    if (!(high - low > 1e-9 * Math.abs(high))) {
      double margin = high == 0 ? 1 : Math.abs(high) / 10;
      low -= margin;
      high += margin;
    }
    double rough = (high - low) / ticks;
    double unit = StrictMath.pow(10, Math.floor(StrictMath.log10(rough)));
    return new Axis(
        low,
        high,
        DoubleStream.of(1, 2, 5, 10)
            .map(m -> m * unit)
            .filter(step -> step >= 0.999 * rough)
            .findFirst()
            .orElseThrow());
  }

  List<Double> ticks() {
    List<Double> ticks = new ArrayList<>();
    for (double k = Math.ceil(low / step - 1e-9); k * step <= high + 1e-9 * step; k++) {
      ticks.add(k * step);
    }
    return ticks;
  }

  String label(double tick) {
    int decimals = (int) Math.max(0, -Math.floor(StrictMath.log10(step) + 1e-9));
    return (decimals > 5 || step >= 1e7
            ? Numbers.significant(tick, 6)
            : Numbers.fixed(tick, decimals))
        .replace('-', '−');
  }

  /** Where a value falls between two positions on the page. */
  double place(double value, double from, double to) {
    return from + (value - low) / (high - low) * (to - from);
  }
}
