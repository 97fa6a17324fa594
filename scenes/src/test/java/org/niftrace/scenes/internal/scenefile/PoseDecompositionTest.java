package org.niftrace.scenes.internal.scenefile;

import static org.assertj.core.api.Assertions.assertThat;

import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.scene.Pose;

class PoseDecompositionTest {
    @ParameterizedTest
    @CsvSource({
        "5, 5, 0, 35, 0",
        "1, 1, 0, 120, 0",
        "0.1, 2.5, 10, -20.5, 170",
        "-2, -2, 0, 0, 0",
        "-1, 1, 0, 0, 0",
        "1, 1, -90, 0, 0",
        "3, 3, 30, 90, 0"
    })
    void givesBackWhatAUserTyped(double scaleX, double scaleYZ, double aboutX, double aboutY, double aboutZ) {
        Pose typed = new Pose(
                new Vector3d(scaleX, scaleYZ, scaleYZ), new Vector3d(aboutX, aboutY, aboutZ), new Vector3d(1, 2, 3));
        assertThat(PoseDecomposition.of(typed.matrix())).contains(typed);
    }

    @Test
    void aShearHasNoPose() {
        assertThat(PoseDecomposition.of(new Matrix4d().scale(1, 2, 1).rotateZ(0.5)))
                .isEmpty();
    }
}
