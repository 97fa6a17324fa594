package org.niftrace.formats.internal.json;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;
import org.niftrace.formats.internal.text.Quotes;

/** Finds the name that a user probably meant. */
final class Suggestions {
    /** Names are compared by their start only, which bounds the time. */
    private static final int COMPARED_LENGTH = 100;

    private Suggestions() {}

    /** The end of a message about an unknown name. */
    static String forName(String name, Collection<String> known) {
        return known.stream()
                .min(Comparator.comparingDouble(candidate -> relativeDistance(comparable(name), comparable(candidate))))
                .map(nearest -> "; did you mean " + Quotes.quote(nearest) + "?")
                .orElse("; the file defines none");
    }

    private static String comparable(String name) {
        return name.substring(0, Math.min(name.length(), COMPARED_LENGTH)).toLowerCase(Locale.ROOT);
    }

    /** The edit distance per letter, since by the absolute distance any short name would be near. */
    private static double relativeDistance(String first, String second) {
        return editDistance(first, second) / (1.0 + Math.max(first.length(), second.length()));
    }

    /** The Levenshtein distance, one row of its table at a time. */
    private static int editDistance(String first, String second) {
        int[] distances = IntStream.rangeClosed(0, second.length()).toArray();
        for (int row = 1; row <= first.length(); row++) {
            int diagonal = distances[0];
            distances[0] = row;
            for (int column = 1; column <= second.length(); column++) {
                int byReplacing = diagonal + (first.charAt(row - 1) == second.charAt(column - 1) ? 0 : 1);
                diagonal = distances[column];
                distances[column] = Math.min(byReplacing, 1 + Math.min(distances[column], distances[column - 1]));
            }
        }
        return distances[second.length()];
    }
}
