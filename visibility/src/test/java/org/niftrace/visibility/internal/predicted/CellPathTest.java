package org.niftrace.visibility.internal.predicted;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.niftrace.core.scene.Camera;

class CellPathTest {
    @Test
    void aCellLastsUntilTheCameraLeavesItWhicheverFrameIsAskedFirst() {
        IntFunction<Camera> cameraAt =
                frame -> Camera.perspective(new Vector3d(0.08 * frame, 0, 0), new Vector3d(0, 0, -99), 60);
        CellPath path = new CellPath(cameraAt, 10, 1, 0.3, 32);

        assertThat(Stream.of(6, 0, 3, 4, 10, 500)
                        .map(frame -> path.at(frame).orElseThrow())
                        .map(interval -> interval.firstFrame() + "-" + interval.lastFrame()))
                .containsExactly("4-7", "0-3", "0-3", "4-7", "8-10", "8-10");
    }

    @Test
    void aFrameWhoseViewIsTooWideHasNoCell() {
        IntFunction<Camera> cameraAt =
                frame -> Camera.perspective(new Vector3d(), new Vector3d(0, 0, -1), frame == 1 ? 150 : 60);
        CellPath path = new CellPath(cameraAt, 2, 1, 0.3, 32);

        assertThat(Stream.of(0, 1, 2).map(frame -> path.at(frame).isPresent())).containsExactly(true, false, true);
    }
}
