package org.niftrace.core;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a user probably meant. */
public final class Spelling {
    /** Names are compared by their start only, which bounds the time. */
    private static final int COMPARED_LENGTH = 100;

    /** One slip is allowed for about this many letters. */
    private static final int LETTERS_PER_SLIP = 3;

    /** A name is also near one that starts or ends with it, from this length on. */
    private static final int MIN_PART_LENGTH = 3;

    /** Two forms of a word, like "rotate" and "rotation", share at least this much of the shorter one. */
    private static final double MIN_STEM_SHARE = 0.75;

    private Spelling() {}

    /** The nearest of the known names, whatever the case; empty if none is like it. */
    public static Optional<String> nearest(String name, Collection<String> known) {
        String typed = comparable(name);
        return known.stream()
                .filter(candidate -> isNear(typed, comparable(candidate)))
                .min(Comparator.comparingInt(candidate -> editDistance(typed, comparable(candidate))));
    }

    private static String comparable(String name) {
        return name.substring(0, Math.min(name.length(), COMPARED_LENGTH)).toLowerCase(Locale.ROOT);
    }

    private static boolean isNear(String first, String second) {
        return isSlip(first, second) || isPart(first, second) || shareStem(first, second);
    }

    private static boolean shareStem(String first, String second) {
        int stem = Arrays.mismatch(first.toCharArray(), second.toCharArray());
        return stem > MIN_PART_LENGTH && stem >= MIN_STEM_SHARE * Math.min(first.length(), second.length());
    }

    private static boolean isSlip(String first, String second) {
        return editDistance(first, second) <= Math.max(first.length(), second.length()) / LETTERS_PER_SLIP;
    }

    private static boolean isPart(String first, String second) {
        String shorter = first.length() < second.length() ? first : second;
        String longer = first.length() < second.length() ? second : first;
        return shorter.length() >= MIN_PART_LENGTH && (longer.startsWith(shorter) || longer.endsWith(shorter));
    }

    /** The optimal string alignment distance: Levenshtein's, in which two swapped letters count as one edit. */
    private static int editDistance(String first, String second) {
        int[][] distances = new int[first.length() + 1][second.length() + 1];
        Arrays.setAll(distances[0], column -> column);
        for (int row = 1; row <= first.length(); row++) {
            distances[row][0] = row;
            for (int column = 1; column <= second.length(); column++) {
                int best = Math.min(
                        distances[row - 1][column - 1] + (first.charAt(row - 1) == second.charAt(column - 1) ? 0 : 1),
                        1 + Math.min(distances[row - 1][column], distances[row][column - 1]));
                boolean swapped = row > 1
                        && column > 1
                        && first.charAt(row - 1) == second.charAt(column - 2)
                        && first.charAt(row - 2) == second.charAt(column - 1);
                distances[row][column] = swapped ? Math.min(best, distances[row - 2][column - 2] + 1) : best;
            }
        }
        return distances[first.length()][second.length()];
    }
}
