package org.niftrace.visibility.internal.predicted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.niftrace.core.testing.TestInstances.place;

import java.util.Arrays;
import java.util.List;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.visibility.internal.froxel.FroxelGrid;
import org.niftrace.visibility.internal.froxel.StaticScene;
import org.niftrace.visibility.internal.froxel.ViewCell;

/** The ground truth stands in for the network, so that only the choice of clusters is tested. */
class PredictedSetTest {
    private static final Camera CAMERA = Camera.perspective(new Vector3d(), new Vector3d(0, 0, -1), 60);
    private static final Mesh BALL = TestMeshes.sphere(32, 0).build();

    /** It hides the left half of the view. */
    private static final Instance WALL =
            place(TestMeshes.cube(), new Matrix4d().translate(-20, 0, -8).scale(20, 20, 0.1));

    @ParameterizedTest
    @CsvSource({
        "hidden in the grid, -6, -15, 0",
        "hidden in the far field, -30, -80, 0",
        "seen in the far field, 30, -80, 1",
        "seen only from the cell's rim, -2.2, -80, 1",
        "behind the camera, 0, 9, 0",
    })
    void aBallIsKeptIfItCanBeSeen(String place, double x, double z, double kept) {
        assertThat(keptFractionOfLast(0, WALL, ballAt(x, z))).as(place).isEqualTo(kept);
    }

    @Test
    void theBackOfANearBallIsCulled() {
        assertThat(keptFractionOfLast(0, WALL, ballAt(2, -4))).isBetween(0.4, 0.85);
    }

    @Test
    void theFarFieldHidesItself() {
        Instance farWall =
                place(TestMeshes.cube(), new Matrix4d().translate(0, 0, -60).scale(90, 90, 1));

        assertThat(keptFractionOfLast(0, farWall, ballAt(9, -55))).isOne();
        assertThat(keptFractionOfLast(0, farWall, ballAt(9, -70))).isZero();
    }

    @Test
    void aMovingInstanceIsKeptIfItComesIntoViewDuringTheInterval() {
        Instance mover = ballAt(-10, -15)
                .withMotion(Track.linear(0, Pose.IDENTITY, 10, Pose.IDENTITY.withTranslation(14, 0, 0)));

        assertThat(keptFractionOfLast(2, WALL, mover)).isZero();
        assertThat(keptFractionOfLast(8, WALL, mover)).isOne();
    }

    @Test
    void aMovingInstanceHidesNothing() {
        Instance door = WALL.withMotion(Track.linear(0, Pose.IDENTITY, 10, Pose.IDENTITY.withTranslation(0, 50, 0)));

        assertThat(keptFractionOfLast(0, door, ballAt(-6, -15))).isPositive();
    }

    private static double keptFractionOfLast(int lastFrame, Instance... instances) {
        Scene scene = Scene.builder().instances(List.of(instances)).build();
        ViewCell cell = ViewCell.around(CAMERA, 1, 0.3, 64).orElseThrow();
        try (Workers workers = new Workers(2)) {
            StaticScene still = new StaticScene(scene, new RasterScene(scene.allInstances(), workers), workers);
            FroxelGrid truth = still.visible(still.worldOf(cell), cell, 20, ProgressListener.NONE);
            long[] masks = new PredictedSet(still, new CellInterval(cell, 0, lastFrame), observation -> truth)
                    .at(new World(scene.at(0), cell.center), new View(CAMERA, 8, 8))
                    .masksOf(instances.length - 1);
            return masks == null
                    ? 1
                    : (double) Arrays.stream(masks).map(Long::bitCount).sum() / BALL.triangleCount();
        }
    }

    private static Instance ballAt(double x, double z) {
        return place(BALL, new Matrix4d().translate(x, 0, z));
    }
}
