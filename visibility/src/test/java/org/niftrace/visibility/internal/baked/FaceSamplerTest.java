package org.niftrace.visibility.internal.baked;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3ic;
import org.junit.jupiter.api.Test;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.visibility.internal.occlusion.Selection;

class FaceSamplerTest {
    private static final Lattice LATTICE = new Lattice(new Bounds(0, 0, 0, 1, 1, 1), 0, 4);

    @Test
    void theMetricIsThatOfTheWorstStratum() {
        VisibilityCube.Difference difference = VisibilityCube.differenceOf(List.of(
                new VisibilityCube(List.of(stratum(1, 2), stratum(3, 4, 5, 1L << 40)), 4, false),
                new VisibilityCube(List.of(stratum(1, 2), stratum(3, 9)), 4, false)));
        assertThat(difference).isEqualTo(new VisibilityCube.Difference(0.75, 0.5, 0.25));
    }

    @Test
    void itSamplesDenselyOnlyWhereTheViewChanges() {
        assertThat(samplesOfAFace(0.05, point -> cube(false, 7))).isEqualTo(4);
        assertThat(samplesOfAFace(0, point -> cube(false, 7))).isEqualTo(17 * 17);
        assertThat(samplesOfAFace(0.05, point -> cube(false, point.y() > 2 || point.z() > 2 ? 7 : 8)))
                .isBetween(15, 50);
    }

    @Test
    void cubesInsideSolidsAreComparedOnlyWithEachOther() {
        FaceSampler sampler = new FaceSampler(LATTICE, 0.05, point -> cube(false, 0));
        VisibilityCube open = cube(false, 1);
        assertThat(sampler.shouldSubdivide(List.of(open, open, cube(true, 2), cube(true, 2)), false))
                .isFalse();
        assertThat(sampler.shouldSubdivide(List.of(open, open, cube(true, 2), cube(true, 3)), false))
                .as("two solids")
                .isTrue();
        assertThat(sampler.shouldSubdivide(List.of(open, cube(true, 2), cube(true, 2), cube(true, 2)), false))
                .as("one exterior")
                .isTrue();
    }

    @Test
    void onlyAPointWithinAClosedMeshIsInterior() {
        Scene scene = Scene.builder()
                .add(Instance.of(
                        SceneObject.of("cube", TestMeshes.cube(), Material.DEFAULT), new Matrix4d().scale(-1, 1, 1)))
                .build();
        try (Workers workers = new Workers(1)) {
            CubeCamera camera = new CubeCamera(
                    new RasterScene(scene.instances(), workers), new World(scene, new Vector3d()), 8, workers);
            assertThat(camera.render(new Vector3d(0.5, 0, 0), Selection.ALL).interior())
                    .isTrue();
            assertThat(camera.render(new Vector3d(1.1, 0, 0), Selection.ALL).interior())
                    .isFalse();
        }
    }

    private static int samplesOfAFace(double tolerance, Function<Vector3ic, VisibilityCube> view) {
        List<Vector3ic> points = new ArrayList<>();
        new FaceSampler(LATTICE, tolerance, point -> {
                    points.add(point);
                    return view.apply(point);
                })
                .sample(LATTICE.whole.faces().get(0), area -> {});
        assertThat(points).doesNotHaveDuplicates();
        return points.size();
    }

    private static VisibilityCube cube(boolean interior, long key) {
        return new VisibilityCube(List.of(stratum(key)), 1, interior);
    }

    private static Stratum stratum(long... keys) {
        return new Stratum(new Long2IntOpenHashMap(
                keys, LongStream.of(keys).mapToInt(key -> 1).toArray()));
    }
}
