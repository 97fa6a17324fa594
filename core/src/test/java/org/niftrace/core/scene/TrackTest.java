package org.niftrace.core.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackTest {
    @ParameterizedTest
    @CsvSource({
        "LINEAR, 0, 1",
        "LINEAR, 12, 3",
        "LINEAR, 99, 9",
        "SMOOTH, 12, 2.25",
        "SMOOTH, 14, 5",
        "STEP, 17, 1",
        "STEP, 18, 9"
    })
    void aValueGoesFromKeyToKeyAndRestsOutsideThem(Track.Interpolation interpolation, int frame, double expected) {
        Track<Pose> motion = new Track<>(List.of(
                new Track.Key<>(10, Pose.IDENTITY.withTranslation(1, 0, 0), interpolation),
                Track.Key.linear(18, Pose.IDENTITY.withTranslation(9, 0, 0))));
        assertThat(Pose.at(motion, frame).translation().x()).isCloseTo(expected, within(1e-12));
    }

    @Test
    void aTurnGoesAllTheWayRound() {
        Track<Pose> motion = Track.linear(0, Pose.IDENTITY, 8, Pose.IDENTITY.withDegrees(0, 720, 0));
        assertThat(Pose.at(motion, 2).matrix().transformPosition(new Vector3d(1, 0, 0)).x)
                .isCloseTo(-1, within(1e-12));
    }

    @Test
    void keysMustExistAndRise() {
        assertThatThrownBy(() -> new Track<>(List.of())).hasMessageContaining("at least one key");
        assertThatThrownBy(() -> Track.linear(3, "a", 3, "b")).hasMessageContaining("must rise");
    }
}
