package org.niftrace.visibility.internal.froxel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.niftrace.core.testing.TestInstances.place;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Track;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.raster.internal.RasterScene;

class StillSceneTest {
    private static final Camera CAMERA = Camera.perspective(new Vector3d(1, 2, 3), new Vector3d(2, 2.5, -7), 60);
    private static final ViewCell CELL = ViewCell.around(CAMERA, 1, 0.3, 32).orElseThrow();
    private static final Instance WALL = place(
            TestMeshes.cube(),
            new Matrix4d().translate(CELL.pointAt(new Vector3d(0, 0, 40))).scale(100, 100, 3));

    private final Workers workers = new Workers(2);

    @AfterEach
    void close() {
        workers.close();
    }

    @Test
    void theOccupiedFroxelsAreThoseThatPointsOfTheTrianglesFallIn() {
        Instance soup = place(
                TestMeshes.soup(150, 0.2f, 1),
                new Matrix4d().translate(1, 2, -2).scale(7, 5, -8));

        FroxelGrid occupied = observationOf(soup).occupied();

        FroxelGrid sampled = new FroxelGrid(32);
        Mesh mesh = soup.object().mesh();
        Matrix4d toFroxels = CELL.toFroxels().mul(soup.transform());
        SplittableRandom random = new SplittableRandom(1);
        SurfacePoint point = new SurfacePoint();
        for (int sample = 0; sample < 1_500_000; sample++) {
            float root = (float) Math.sqrt(random.nextDouble());
            float along = random.nextFloat();
            Vector3d at = toFroxels.transformPosition(
                    new Vector3d(point.moveTo(mesh, sample % 150, root * along, root * (1 - along)).position));
            int[] froxel = {
                (int) Math.floor(at.x / at.z), (int) Math.floor(at.y / at.z), CELL.space.sliceOf((float) at.z)
            };
            if (Arrays.stream(froxel).allMatch(index -> index >= 0 && index < 32)) {
                sampled.add(sampled.placeOf(froxel[0], froxel[1], froxel[2]));
            }
        }
        assertThat(occupied.countShared(sampled)).isEqualTo(sampled.count()).isGreaterThan(1000);
        assertThat(occupied.count()).isLessThan((int) (1.08 * sampled.count()));
    }

    @Test
    void theGroundTruthHoldsWhatOnlyTheCellsRimSees() {
        Instance blind = place(
                TestMeshes.cube(),
                new Matrix4d().translate(CELL.pointAt(new Vector3d(0, 0, 4))).scale(0.15, 0.15, 0.01));
        StaticScene still = stillOf(blind, WALL);
        CellObservation observation = still.observation(still.worldOf(CELL), CELL);

        FroxelGrid seen = still.visible(still.worldOf(CELL), CELL, 60, ProgressListener.NONE);

        int[] middle = IntStream.range(0, 32)
                .filter(slice -> observation.occupied().has(seen.placeOf(16, 16, slice)))
                .toArray();
        assertThat((int) observation.firstSlices()[66 * 128 + 66]).isEqualTo(middle[0]);
        assertThat(Arrays.stream(middle).filter(slice -> seen.has(seen.placeOf(16, 16, slice))))
                .contains(middle[0])
                .anyMatch(slice -> slice > middle[0] + 5)
                .doesNotContain(middle[middle.length - 1]);
    }

    @Test
    void foliageGetsMoreViewpointsAndAWallDoesNot() {
        StaticScene leaves = stillOf(place(
                TestMeshes.soup(8000, 0.1f, 1),
                new Matrix4d().translate(CELL.center).scale(3)));
        StaticScene wall = stillOf(WALL);

        FroxelGrid byFew = leaves.briefObservation(leaves.worldOf(CELL), CELL).sampled();
        FroxelGrid byMore = leaves.observation(leaves.worldOf(CELL), CELL).sampled();

        assertThat(byMore.countShared(byFew)).isEqualTo(byFew.count());
        assertThat(byMore.count()).isGreaterThan((int) (1.2 * byFew.count()));
        World world = wall.worldOf(CELL);
        assertThat(wall.observation(world, CELL).sampled().places())
                .isNotEmpty()
                .isEqualTo(wall.briefObservation(world, CELL).sampled().places());
    }

    @Test
    void whatMovesIsLeftOut() {
        Instance still = place(TestMeshes.cube(), new Matrix4d().translate(2, 2, -5));

        CellObservation observation = observationOf(
                still.withMotion(Track.linear(0, Pose.IDENTITY, 9, Pose.IDENTITY.withTranslation(1, 0, 0))));

        assertThat(observationOf(still).occupied().count()).isPositive();
        assertThat(observation.occupied().count()).isZero();
        assertThat(observation.firstSlices()).containsOnly(32);
    }

    @ParameterizedTest
    @CsvSource({"60, 1", "20, 2", "80, 1.78", "100, 0.5"})
    void theFrustumHoldsAllThatACameraInTheCellSees(double fov, double aspect) {
        Camera central = Camera.perspective(new Vector3d(), new Vector3d(0, 0, -1), fov);
        ViewCell cell = ViewCell.around(central, aspect, 0.3, 32).orElseThrow();
        double half = Math.tan(Math.toRadians(fov / 2));
        for (int view = 0; view < 200; view++) {
            Matrix4d pose = new Matrix4d()
                    .translate(cell.pointAt(ViewCell.evenOffset(view, 200)))
                    .rotateY(view % 3 * 0.1 - 0.1);
            Vector3d corner =
                    new Vector3d(view % 2 == 0 ? aspect * half : -aspect * half, view % 4 < 2 ? half : -half, -1);
            Vector3d at = cell.toFroxels().mul(pose).transformPosition(corner.mul(view % 5 * view + 0.01));

            assertThat(cell.holds(central.transformed(pose), aspect)).isTrue();
            assertThat(List.of(at.x / at.z, at.y / at.z)).allMatch(column -> column >= 0 && column <= 32);
        }
        assertThat(cell.holds(central.transformed(new Matrix4d().translate(0, 0.31, 0)), aspect))
                .isFalse();
        assertThat(cell.holds(central.transformed(new Matrix4d().rotateY(0.8)), aspect))
                .isFalse();
    }

    private CellObservation observationOf(Instance instance) {
        StaticScene still = stillOf(instance);
        return still.observation(still.worldOf(CELL), CELL);
    }

    private StaticScene stillOf(Instance... instances) {
        return new StaticScene(
                Scene.builder().instances(List.of(instances)).build(),
                new RasterScene(List.of(instances), workers),
                workers);
    }
}
