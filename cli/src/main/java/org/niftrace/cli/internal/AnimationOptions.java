package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Optional;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.FrameFiles;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Scenes;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Track;
import picocli.CommandLine.Option;

/** The options that choose frames, and the names that frames give their files. */
final class AnimationOptions {
    @Option(
            names = "--frames",
            paramLabel = "A-B",
            description =
                    "The frames to render. #### in the output's name is the number. Default: 0; with ####, from the first key to the last.")
    private @Nullable Range frames;

    @Option(
            names = "--turntable",
            paramLabel = "N",
            description = "Take the camera once round the scene, in the frames 0 to N - 1.")
    private @Nullable Integer turntable;

    /** Makes the checks that need no scene, so that they fail before a long load. */
    void check(Path output) {
        Subcommand.ifGiven(turntable, count -> Subcommand.requireCount("--turntable", count, Track.LAST_FRAME + 1));
        int last = turntable == null ? Track.LAST_FRAME : turntable - 1;
        if (frames != null && frames.last() > last) {
            throw new BadInputException("--frames must end at " + last + " or before, not at " + frames.last());
        }
        if (given().filter(range -> range.count() > 1).isPresent() && !FrameFiles.isNumbered(output)) {
            throw new BadInputException(output, "several frames need #### in the name, for their numbers");
        }
    }

    boolean isTurntable() {
        return turntable != null;
    }

    /** Whether frames are asked for, by a range or by a numbered output. */
    boolean isSequence(Path output) {
        return given().isPresent() || FrameFiles.isNumbered(output);
    }

    Scene animate(Scene scene, RenderSettings settings, Console console) {
        return turntable == null
                ? scene
                : Scenes.turntable(scene, turntable, (double) settings.width() / settings.height(), console);
    }

    /** The frames to render; empty for a still picture, whose file name is used literally. */
    Optional<Range> frames(Scene scene, Path output) {
        SortedSet<Integer> keys = scene.keyFrames();
        if (keys.isEmpty()) {
            // A lone # may be part of an ordinary name.
            return given().or(() -> Optional.of(new Range(0, 0))
                    .filter(first -> String.valueOf(output.getFileName()).contains("##")));
        }
        return given().or(() ->
                Optional.of(new Range(keys.first(), keys.last())).filter(all -> FrameFiles.isNumbered(output)));
    }

    private Optional<Range> given() {
        return Optional.ofNullable(frames)
                .or(() -> Optional.ofNullable(turntable).map(count -> new Range(0, count - 1)));
    }
}
