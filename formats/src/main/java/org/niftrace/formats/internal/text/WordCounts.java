package org.niftrace.formats.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.StringTokenizer;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.io.InputFiles;

/** Estimates how often something occurs in a large text file, from samples spread over it. */
public final class WordCounts {
    private static final int SAMPLES = 64;
    private static final int SAMPLE_BYTES = 1 << 14;

    private WordCounts() {}

    /** Sums a measure over the words of the lines that start with a keyword. Zero bytes, as UTF-16 has, are passed over. */
    public static long estimate(Path file, String keyword, IntUnaryOperator measureOfWords) {
        long size = InputFiles.requireContent(file);
        int samples = (int) Math.min(SAMPLES, Math.max(1, size / SAMPLE_BYTES));
        long sum = 0;
        long sampled = 0;
        try (InputStream stream = InputFiles.open(file)) {
            for (int sample = 0; sample < samples; sample++) {
                byte[] bytes = stream.readNBytes(SAMPLE_BYTES);
                sum += new String(bytes, StandardCharsets.ISO_8859_1)
                        .replace("\0", "")
                        .lines()
                        .map(StringTokenizer::new)
                        .filter(words ->
                                words.hasMoreTokens() && words.nextToken().equalsIgnoreCase(keyword))
                        .mapToLong(words -> measureOfWords.applyAsInt(words.countTokens()))
                        .sum();
                sampled += bytes.length;
                stream.skipNBytes(size / samples - bytes.length);
            }
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
        return Math.round((double) sum * size / sampled);
    }
}
