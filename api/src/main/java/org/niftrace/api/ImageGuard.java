package org.niftrace.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.engine.internal.quality.BlockStatistics;

/**
 * Assertions that guard image quality in any test framework. A failure throws an {@link AssertionError}, and first
 * writes the image, the reference and their FLIP map to a folder.
 *
 * <pre>{@code
 * ImageGuard guard = ImageGuard.of(Path.of("references"), Path.of("target/image-failures"));
 * guard.assertMatchesReference("kitchen", renderer, RenderSettings.builder().size(64, 48).samples(16).build());
 * }</pre>
 */
public final class ImageGuard {
    /** While this system property is {@code true}, a new guard writes references before it checks them. */
    public static final String REFRESH_PROPERTY = "niftrace.refreshReferences";

    private static final int RUNS = 16;
    private static final int REFERENCE_RUNS = 256;

    private final Path references;
    private final Path failures;
    private final boolean refreshing;

    private ImageGuard(Path references, Path failures, boolean refreshing) {
        this.references = references;
        this.failures = failures;
        this.refreshing = refreshing;
    }

    /** A guard that reads references from one folder and writes failures to another. Both are made when needed. */
    public static ImageGuard of(Path references, Path failures) {
        return new ImageGuard(references, failures, Boolean.getBoolean(REFRESH_PROPERTY));
    }

    /** A copy that does or does not rewrite its references, whatever {@link #REFRESH_PROPERTY} says. */
    public ImageGuard refreshing(boolean refreshing) {
        return new ImageGuard(references, failures, refreshing);
    }

    /** Fails if the mean FLIP error is above the limit. This suits two renders that share their noise. */
    public void assertFlipAtMost(String name, Image reference, Image image, double limit) {
        double flip = ImageComparison.of(reference, image).flip();
        if (!(flip <= limit)) {
            throw failure(
                    name,
                    reference,
                    image,
                    String.format(Locale.ROOT, "the FLIP error is %.4f, above the limit of %s", flip, limit));
        }
    }

    /**
     * Renders with 16 consecutive seeds, starting at that of the settings. Fails if the mean of the picture, or of any
     * 8 by 8 block, differs from the reference {@code name.exr} by more than the variance explains. So a changed random
     * sequence passes, and a bias of a few percent fails. More samples reveal a smaller bias.
     */
    public void assertMatchesReference(String name, Renderer renderer, RenderSettings settings) {
        Path file = references.resolve(name + ".exr");
        if (refreshing) {
            // Seeds that the check does not use, so that the two are independent.
            save(render(renderer, settings, RUNS, REFERENCE_RUNS).mean(), file);
        }
        if (!Files.exists(file)) {
            throw new AssertionError(
                    name + ": there is no reference " + file + "; run once with -D" + REFRESH_PROPERTY + "=true");
        }
        Image reference = Image.load(file);
        if (reference.width() != settings.width() || reference.height() != settings.height()) {
            throw new AssertionError(
                    name + ": " + file + " has another size; run once with -D" + REFRESH_PROPERTY + "=true");
        }
        BlockStatistics runs = render(renderer, settings, 0, RUNS);
        Optional<String> bias = runs.worstBias(reference, REFERENCE_RUNS);
        if (bias.isPresent()) {
            throw failure(name, reference, runs.mean(), bias.get());
        }
    }

    private static BlockStatistics render(Renderer renderer, RenderSettings settings, int firstRun, int count) {
        BlockStatistics statistics = new BlockStatistics(settings.width(), settings.height());
        for (int run = firstRun; run < firstRun + count; run++) {
            statistics.add(renderer.render(
                            settings.toBuilder().seed(settings.seed() + run).build())
                    .image());
        }
        return statistics;
    }

    private AssertionError failure(String name, Image reference, Image image, String problem) {
        save(image, failures.resolve(name + "-image.png"));
        save(reference, failures.resolve(name + "-reference.png"));
        save(ImageComparison.of(reference, image).errorMap(), failures.resolve(name + "-error.png"));
        return new AssertionError(name + ": " + problem + "; see " + failures.resolve(name + "-error.png")
                + " and the pictures beside it");
    }

    private static void save(Image image, Path file) {
        try {
            Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
        } catch (IOException failure) {
            throw new UncheckedIOException(file + ": cannot make its folder: " + InputFiles.reason(failure), failure);
        }
        image.save(file);
    }
}
