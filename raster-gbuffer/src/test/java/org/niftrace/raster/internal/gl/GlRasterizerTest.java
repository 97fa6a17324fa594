package org.niftrace.raster.internal.gl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.TestInstances.place;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.Unculled;

/** Compares OpenGL's G-buffers with the Java rasterizer's, which are tested against traced rays. */
class GlRasterizerTest {
    private static final SamplePass PASS = new SamplePass(6, 3, 2, 0.3, 0.8);
    private static final Region PICTURE = new Region(0, 0, 61, 47);

    @ParameterizedTest
    @CsvSource({"6, 1, 0", "0.4, 1, 0", "6, 1e-6, 0", "6, 1e9, 0", "6, 1, 1e8"})
    void instancesMatchAtAnyScaleAndPlace(double distance, double scale, double shift) {
        Matrix4d world = new Matrix4d().translate(shift, -shift, shift).scale(scale);
        Mesh soup = TestMeshes.soup(5000, 0.1f, 1);
        List<Instance> instances = List.of(
                place(soup, new Matrix4d(world).rotateXYZ(0.3, 1, 2).scale(1, -1.3, 0.8)),
                place(TestMeshes.sphere(6, 0.2f).build(), new Matrix4d(world).translate(1.5, 0, -2)),
                place(soup, new Matrix4d(world).translate(-1.5, 0.5, -3)),
                place(
                        TestMeshes.quad(),
                        new Matrix4d(world).translate(0, -1.5, 0).scale(1e3)));
        Camera camera = Camera.perspective(
                world.transformPosition(new Vector3d(0.1, 0.2, distance)),
                world.transformPosition(new Vector3d()),
                new Vector3d(0.2, 1, 0),
                55);

        assertThat(assertAlike(instances, camera, 2048).instance).contains(0, 2, 3);
    }

    @Test
    void aPictureLargerThanTheTargetIsDrawnInTiles() {
        assertAlike(List.of(place(TestMeshes.soup(5000, 0.1f, 2), new Matrix4d())), lookingFrom(0, 0, 3), 50);
    }

    @Test
    void anOrthographicCameraSeesNothingBehindItself() {
        Camera camera =
                Camera.orthographic(new Vector3d(0, 0, 0.2), new Vector3d(0.1, 0, -1), new Vector3d(0, 1, 0), 2.5);

        assertAlike(List.of(place(TestMeshes.soup(2000, 0.2f, 3), new Matrix4d())), camera, 2048);
    }

    @Test
    void aSheetJustAboveAnotherHidesItAtAGrazingAngle() {
        List<Instance> sheets = List.of(
                place(TestMeshes.quad(), new Matrix4d().scale(3)),
                place(
                        TestMeshes.quad(),
                        new Matrix4d().translate(0, 1e-5, 0).rotateY(0.3).scale(5)));

        assertThat(assertAlike(sheets, lookingFrom(0, 0.2, 2), 2048).instance)
                .contains(1)
                .doesNotContain(0);
    }

    @ParameterizedTest
    @CsvSource({"MASK, REPEAT, CLAMP, true", "MASK, MIRROR, REPEAT, false", "BLEND, CLAMP, MIRROR, true"})
    void alphaLeavesTheSameHoles(Material.AlphaMode mode, Texture.Wrap across, Texture.Wrap down, boolean smooth) {
        Bitmap noise = Bitmap.of(5, 3, new Random(1).ints(15).toArray());
        Texture texture = new Texture(noise, across, down, smooth, 1, Texture.Transform.of(-1.3f, -0.6f, 0.4f, 3, 4));
        Mesh card = Mesh.builder(
                        new float[] {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0, 0, 2, 0},
                        new int[] {0, 1, 2, 0, 2, 3, 3, 2, 4})
                .textureCoordinates(1, new float[] {0, 0, 1, 0, 1, 1, 0, 1, 0.5f, 1.5f})
                .colors(new float[] {1, 1, 1, 1, 1, 1, 1, 0.6f, 1, 1, 1, 1, 1, 1, 1, 0.9f, 1, 1, 1, 0})
                .materialSlots(new int[] {1, 1, 0})
                .build();
        Material holed = Material.builder()
                .alphaMode(mode)
                .alpha(0.9f)
                .alphaCutoff(0.35f)
                .baseColorTexture(texture)
                .build();
        SceneObject object = SceneObject.of("card", card, Material.DEFAULT, holed);
        List<Instance> instances = List.of(
                Instance.of(object),
                Instance.of(object, new Matrix4d().translate(0.2, 0, -1)).withMaterial(holed));

        assertThat(assertAlike(instances, lookingFrom(0.3, 0, 5), 64).instance).contains(0, 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 16, 300})
    void aClosedMeshHasNoCracksFromInside(int rings) {
        Camera inside = Camera.perspective(new Vector3d(), new Vector3d(0, 1, 0), new Vector3d(0, 0, 1), 150);
        List<Instance> ball = List.of(place(TestMeshes.sphere(rings, 0).build(), new Matrix4d()));

        try (GlContext context = open();
                Workers workers = new Workers(1)) {
            GBuffer buffer = new GBuffer(401 * 301);
            buffer.moveTo(new Region(0, 0, 401, 301));
            SamplePass centered = SamplePass.covering(1, SamplePass.MAX_SIDE).get(0);
            new GlRasterizer(new RasterScene(ball, workers), Unculled.CULLER, context)
                    .begin(Unculled.worldOf(ball), new View(inside, 401, 301), centered, 0)
                    .draw(buffer);

            assertThat(Arrays.stream(buffer.instance).distinct()).containsExactly(0);
        }
    }

    /** A shader that writes no depth leaves in the depth buffer the bound that early tests go by. */
    @Test
    void theDepthThatIsTestedBeforeShadingIsJustInFrontOfTheExactOne() {
        List<Instance> instances = List.of(place(TestMeshes.sphere(6, 0).build(), new Matrix4d()));
        GBuffer exact = newBuffer();
        GBuffer bound = newBuffer();
        try (GlContext context = open();
                Workers workers = new Workers(1)) {
            RasterScene scene = new RasterScene(instances, workers);
            UnaryOperator<String> early = context.call(EarlyDepth::enable);
            Requirements.require(!early.apply("\n").equals("\n"), "the driver lacks conservative depth");
            UnaryOperator<String> unwritten = source -> early.apply(source).replaceAll("gl_FragDepth = .*", "");
            draw(new JavaRasterizer(scene, Unculled.CULLER, workers), instances, lookingFrom(0, 1, 4), exact);
            draw(
                    new GlRasterizer(scene, Unculled.CULLER, context, 512, unwritten),
                    instances,
                    lookingFrom(0, 1, 4),
                    bound);
        }
        DoubleSummaryStatistics ratios = IntStream.range(0, exact.depth.length)
                .filter(sample -> exact.instance[sample] == 0 && bound.instance[sample] == 0)
                .mapToDouble(sample -> bound.depth[sample] / exact.depth[sample])
                .summaryStatistics();
        assertThat(ratios.getCount()).isGreaterThan(2000);
        assertThat(ratios.getMin()).isGreaterThan(0.98);
        assertThat(ratios.getMax()).isLessThan(0.99);
    }

    @Test
    void aDriverWithoutEarlyDepthTestsSeesTheSame() {
        List<Instance> soup = List.of(place(TestMeshes.soup(2000, 0.2f, 3), new Matrix4d()));
        assertAlike(
                soup,
                lookingFrom(0, 0, 0.5),
                (scene, context) -> new GlRasterizer(scene, Unculled.CULLER, context, 512, UnaryOperator.identity()));
    }

    private static GBuffer assertAlike(List<Instance> instances, Camera camera, int maxSide) {
        return assertAlike(
                instances, camera, (scene, context) -> new GlRasterizer(scene, Unculled.CULLER, context, maxSide));
    }

    private static GBuffer assertAlike(
            List<Instance> instances, Camera camera, BiFunction<RasterScene, GlContext, Rasterizer> openGl) {
        GBuffer expected = newBuffer();
        GBuffer found = newBuffer();
        try (GlContext context = open();
                Workers workers = new Workers(2)) {
            RasterScene scene = new RasterScene(instances, workers);
            draw(new JavaRasterizer(scene, Unculled.CULLER, workers), instances, camera, expected);
            draw(openGl.apply(scene, context), instances, camera, found);
        }
        int different = 0;
        for (int sample = 0; sample < expected.instance.length; sample++) {
            boolean sees = expected.instance[sample] != GBuffer.NOTHING;
            if (found.instance[sample] != expected.instance[sample]
                    || (sees && found.triangle[sample] != expected.triangle[sample])) {
                different++;
            } else if (sees) {
                assertThat(new float[] {found.u[sample], found.v[sample]})
                        .containsExactly(new float[] {expected.u[sample], expected.v[sample]}, within(2e-3f));
                double tolerance =
                        1e-3 * expected.depth[sample] + 1e-6 * camera.position().distance(camera.target());
                assertThat((double) found.depth[sample]).isCloseTo(expected.depth[sample], within(tolerance));
            }
        }
        // OpenGL snaps corners to 1/256 of a sample, which moves a few samples across an edge.
        assertThat(different).isLessThan(expected.instance.length / 400);
        return found;
    }

    static GlContext open() {
        try {
            return GlContext.open();
        } catch (BadInputException unusable) {
            Requirements.require(false, unusable.getMessage());
            throw unusable;
        }
    }

    private static void draw(Rasterizer rasterizer, List<Instance> instances, Camera camera, GBuffer buffer) {
        View view = new View(camera, PICTURE.width() + 5, PICTURE.height() + 3);
        rasterizer.begin(Unculled.worldOf(instances), view, PASS, 77).draw(buffer);
    }

    private static GBuffer newBuffer() {
        GBuffer buffer = new GBuffer(PICTURE.area() * PASS.samples());
        buffer.moveTo(new Region(4, 2, PICTURE.width(), PICTURE.height()).samplesOf(PASS));
        return buffer;
    }

    private static Camera lookingFrom(double x, double y, double z) {
        return Camera.perspective(new Vector3d(x, y, z), new Vector3d(), 45);
    }
}
