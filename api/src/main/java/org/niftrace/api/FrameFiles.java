package org.niftrace.api;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Scene;

/** Names the files of an animation's frames. The last run of {@code #} in a name stands for the frame's number. */
public final class FrameFiles {
    private static final Pattern HASHES = Pattern.compile("#+(?=[^#]*$)");

    private FrameFiles() {}

    /**
     * Each frame's file and settings, in order, for {@link Renderer#renderAll} or a {@link RenderFarm}. Both
     * {@code first} and {@code last} are included. If the pattern is numbered, each frame also gets a numbered
     * checkpoint.
     *
     * @throws BadInputException if a frame of the scene is not valid, or its file cannot be written
     */
    public static Map<Path, RenderSettings> of(
            Scene scene, RenderSettings settings, Path pattern, int first, int last) {
        Checks.require(first == last || isNumbered(pattern), "several frames need #### in the name, for their numbers");
        Map<Path, RenderSettings> frames = new LinkedHashMap<>();
        // Posing a mesh for every frame would take long, and only keys can give an invalid one.
        Scene keyed = scene.withEachReplaced(instance -> List.of(instance.withRig(null)));
        for (int frame = first; frame <= last; frame++) {
            // Throws for an invalid frame now, and not after the earlier frames have been rendered.
            keyed.at(frame);
            Path picture = numbered(pattern, frame);
            Image.requireSavable(picture);
            Path checkpoint = settings.checkpoint().orElse(null);
            if (checkpoint != null && isNumbered(pattern)) {
                checkpoint = numbered(
                        isNumbered(checkpoint)
                                ? checkpoint
                                : checkpoint.resolveSibling(checkpoint.getFileName() + ".####"),
                        frame);
            }
            frames.put(
                    picture,
                    settings.toBuilder().frame(frame).checkpoint(checkpoint).build());
        }
        return frames;
    }

    /** Replaces the name's last run of {@code #}, if any, with the frame's number, padded with zeros to that length. */
    public static Path numbered(Path file, int frame) {
        Matcher hashes = HASHES.matcher(String.valueOf(file.getFileName()));
        return file.resolveSibling(hashes.replaceFirst(
                run -> String.format(Locale.ROOT, "%0" + run.group().length() + "d", frame)));
    }

    public static boolean isNumbered(Path file) {
        return String.valueOf(file.getFileName()).contains("#");
    }
}
