package org.niftrace.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;

/** Damages a valid file at random, and checks that its reader copes. */
public final class DamagedFiles {
    private static final long MAX_ALLOCATED_BYTES = 64 << 20;
    private static final int MAX_MESSAGE_LENGTH = 200;
    private static final List<String> AWKWARD_TEXT = List.of(
            "0",
            "-1",
            "-",
            "99999999",
            "2147483647",
            "4294967296",
            "99999999999999999999",
            "1e39",
            "1e999",
            "nan",
            " ",
            "\n",
            "\r",
            "\\\n",
            "/",
            "#",
            "\"",
            "[",
            "{",
            ",",
            "\0",
            "\u00ff\u00ff\u00ff\u007f");

    private DamagedFiles() {}

    /** The reader must return, or throw one short line that names a file, soon and in little memory. */
    public static void assertReadOrRefused(String name, byte[] valid, long seed, Consumer<Path> reader)
            throws IOException {
        assertReadOrRefused(name, damage(valid, new SplittableRandom(seed)), reader);
    }

    /** The same check, of bytes that the caller has damaged. */
    public static void assertReadOrRefused(String name, byte[] damaged, Consumer<Path> reader) throws IOException {
        Path folder = Files.createTempDirectory("damaged");
        Path file = Files.write(folder.resolve(name), damaged);
        try {
            assertTimeoutPreemptively(Duration.ofSeconds(20), () -> read(file, reader));
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path written : files.toList()) {
                    Files.delete(written);
                }
            }
            Files.delete(folder);
        }
    }

    /** A copy in which a few bytes have other values. Unlike an edit of the length, that gets past a file's offsets. */
    public static byte[] withChangedBytes(byte[] valid, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] bytes = valid.clone();
        for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return bytes;
    }

    private static void read(Path file, Consumer<Path> reader) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        try {
            reader.accept(file);
        } catch (BadInputException refusal) {
            String folder = file.getParent().toString();
            assertThat(refusal.getMessage()).startsWith(folder).doesNotContain("\n", "\r", "\0");
            assertThat(refusal.getMessage().replace(folder, "")).hasSizeLessThan(MAX_MESSAGE_LENGTH);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(MAX_ALLOCATED_BYTES);
    }

    /** Makes one to three random edits. */
    public static byte[] damage(byte[] valid, SplittableRandom random) {
        StringBuilder bytes = new StringBuilder(new String(valid, StandardCharsets.ISO_8859_1));
        for (int edits = random.nextInt(1, 4); edits > 0 && !bytes.isEmpty(); edits--) {
            int start = random.nextInt(bytes.length());
            int end = Math.min(bytes.length(), start + random.nextInt(1, 24));
            String awkward = AWKWARD_TEXT.get(random.nextInt(AWKWARD_TEXT.size()));
            switch (random.nextInt(6)) {
                case 0 -> bytes.setLength(start);
                case 1 -> bytes.setCharAt(start, (char) random.nextInt(256));
                case 2 -> bytes.delete(start, end);
                case 3 -> bytes.insert(random.nextInt(bytes.length()), bytes.substring(start, end));
                case 4 -> bytes.insert(start, awkward);
                default -> bytes.replace(start, start + awkward.length(), awkward);
            }
        }
        return bytes.toString().getBytes(StandardCharsets.ISO_8859_1);
    }
}
