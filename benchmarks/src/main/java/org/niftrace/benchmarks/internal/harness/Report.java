package org.niftrace.benchmarks.internal.harness;

import java.util.Arrays;
import java.util.Locale;

/** Prints figures as Markdown. */
final class Report {
    private Report() {}

    static void line(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }

    static void header(String columns) {
        line("%n| %s |%n|%s", columns, "---|".repeat(columns.split("\\|", -1).length));
    }

    /** Returns NaN if there are no values. */
    static double median(double... values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
