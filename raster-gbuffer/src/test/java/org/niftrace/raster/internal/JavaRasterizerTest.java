package org.niftrace.raster.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.niftrace.core.testing.TestInstances.place;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.BruteForce;
import org.niftrace.core.testing.TestMeshes;

class JavaRasterizerTest {
    private static final SamplePass PASS = new SamplePass(0, 3, 2, 0.3, 0.8);

    @ParameterizedTest
    @ValueSource(doubles = {6, 0.4})
    void rasterizedHitsAreTheTracedOnes(double cameraDistance) {
        List<Instance> instances = List.of(
                place(
                        TestMeshes.soup(300, 0.2f, 1),
                        new Matrix4d().rotateXYZ(0.3, 1, 2).scale(1, -1.3, 0.8)),
                place(TestMeshes.sphere(6, 0.2f).build(), new Matrix4d().translate(1.5, 0, -2)),
                place(TestMeshes.quad(), new Matrix4d().translate(0, -1.5, 0).scale(1e4)));
        Vector3d eye = new Vector3d(0.1, 0.2, cameraDistance);
        View view = new View(Camera.perspective(eye, new Vector3d(), new Vector3d(0.2, 1, 0), 55), 31, 23);
        GBuffer buffer = draw(instances, view, PASS, new Region(0, 0, 31, 23), 2);
        Set<Integer> seen = new HashSet<>();
        for (Region sample : buffer.samples().tiles(1, 1)) {
            Vector3d direction =
                    new Vector3d(view.rays(PASS, eye).aim(sample.left(), sample.top(), new Ray()).direction);
            BruteForce.Hit nearest = BruteForce.Hit.MISS;
            int nearestInstance = GBuffer.NOTHING;
            for (int number = 0; number < instances.size(); number++) {
                Matrix4d inverse = instances.get(number).transform().invert(new Matrix4d());
                BruteForce.Hit hit = BruteForce.trace(
                        instances.get(number).object().mesh(),
                        inverse.transformPosition(eye, new Vector3d()),
                        inverse.transformDirection(direction, new Vector3d()));
                if (hit.distance() < nearest.distance()) {
                    nearest = hit;
                    nearestInstance = number;
                }
            }
            int index = buffer.index(sample.left(), sample.top());
            assertThat(buffer.instance[index]).isEqualTo(nearestInstance);
            seen.add(nearestInstance);
            if (nearestInstance != GBuffer.NOTHING) {
                assertThat(buffer.triangle[index]).isEqualTo(nearest.triangle());
                assertThat(new double[] {buffer.u[index], buffer.v[index]})
                        .containsExactly(new double[] {nearest.u(), nearest.v()}, within(1e-3));
                assertThat((double) buffer.depth[index])
                        .isCloseTo(nearest.distance() * -direction.dot(eye) / eye.length(), withinPercentage(0.1));
            }
        }
        assertThat(seen).contains(GBuffer.NOTHING, 0, 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 16, 300})
    void aClosedMeshHasNoCracksFromInside(int rings) {
        // With an odd size and centred samples, whole rows and columns lie exactly on edges.
        View view = new View(
                Camera.perspective(new Vector3d(), new Vector3d(0, 1, 0), new Vector3d(0, 0, 1), 150), 401, 301);
        List<Instance> ball = List.of(place(TestMeshes.sphere(rings, 0).build(), new Matrix4d()));
        SamplePass centered = SamplePass.covering(1, SamplePass.MAX_SIDE).get(0);
        GBuffer buffer = draw(ball, view, centered, view.picture(), 2);
        assertThat(Arrays.stream(buffer.instance)
                        .filter(instance -> instance != 0)
                        .count())
                .isZero();
    }

    @Test
    void aSampleDoesNotDependOnItsRegionOrTheThreads() {
        List<Instance> instances = List.of(place(TestMeshes.soup(20_000, 0.05f, 2), new Matrix4d()));
        View view = new View(Camera.perspective(new Vector3d(0, 0, 3), new Vector3d(), 40), 200, 150);
        GBuffer whole = draw(instances, view, PASS, new Region(0, 0, 200, 150), 1);
        GBuffer part = draw(instances, view, PASS, new Region(37, 11, 120, 133), 3);
        for (Region sample : part.samples().tiles(1, 1)) {
            assertThat(part.depth[part.index(sample.left(), sample.top())])
                    .isEqualTo(whole.depth[whole.index(sample.left(), sample.top())]);
        }
    }

    @Test
    void whatLiesOutsideTheViewIsNotDrawn() {
        Mesh ball = TestMeshes.sphere(60, 0).build();
        try (Workers workers = new Workers(1)) {
            List<Instance> balls = List.of(place(ball, new Matrix4d()), place(ball, new Matrix4d().translate(0, 0, 9)));
            View view = new View(Camera.perspective(new Vector3d(0, 0, 5), new Vector3d(), 4), 8, 8);
            Rasterizer.Pass pass = new JavaRasterizer(new RasterScene(balls, workers), Unculled.CULLER, workers)
                    .begin(Unculled.worldOf(balls), view, PASS, 0);
            GBuffer buffer = new GBuffer(64 * PASS.samples());
            buffer.moveTo(new Region(0, 0, 8, 8).samplesOf(PASS));
            pass.draw(buffer);
            assertThat(pass.trianglesDrawn()).isBetween(1L, ball.triangleCount() / 4L);
        }
    }

    private static GBuffer draw(List<Instance> instances, View view, SamplePass pass, Region pixels, int threads) {
        GBuffer buffer = new GBuffer(pixels.area() * pass.samples());
        buffer.moveTo(pixels.samplesOf(pass));
        try (Workers workers = new Workers(threads)) {
            new JavaRasterizer(new RasterScene(instances, workers), Unculled.CULLER, workers)
                    .begin(Unculled.worldOf(instances), view, pass, 0)
                    .draw(buffer);
        }
        return buffer;
    }
}
