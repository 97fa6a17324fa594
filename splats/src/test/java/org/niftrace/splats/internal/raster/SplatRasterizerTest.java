package org.niftrace.splats.internal.raster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector4d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.testing.TestSplats;

class SplatRasterizerTest {
    private static final SamplePass FOUR = new SamplePass(0, 2, 2, 0.5, 0.5);
    private static final Vector3d EYE = new Vector3d(1, 2, 9);

    static Stream<Arguments> cameras() {
        Camera perspective = Camera.perspective(EYE, new Vector3d(), 35);
        Camera orthographic = Camera.orthographic(EYE, new Vector3d(), new Vector3d(0, 1, 0), 6);
        return Stream.of(
                Arguments.of(perspective, 0f),
                Arguments.of(orthographic, 0f),
                Arguments.of(perspective, Splats.USUAL_MIP_FILTER),
                Arguments.of(orthographic, Splats.MAX_MIP_FILTER));
    }

    @ParameterizedTest
    @MethodSource("cameras")
    void eachSampleGetsTheBlendOfWhatIsInFrontOfItsSurface(Camera camera, float mipFilter) {
        SceneObject cloud =
                SceneObject.of("cloud", TestSplats.cloud(600, 3, 0.08).withMipFilter(mipFilter));
        List<Instance> instances = List.of(
                Instance.of(cloud, new Matrix4d().translate(-1, 0, 0).rotateXYZ(1, 2, 3)),
                Instance.of(
                        cloud,
                        new Matrix4d().translate(0.7, 0.3, 0.4).rotateY(1).scale(-1.5, 0.7, 1)));
        View view = new View(camera, 50, 37);
        GBuffer surfaces = surfacesOf(view.picture());

        SplatLayer splatLayer = draw(instances, view, surfaces, true, 2);

        SortAndBlend reference = new SortAndBlend(instances, view);
        double[] errors = IntStream.range(0, surfaces.samples().area())
                .mapToDouble(sample -> {
                    double depth = surfaces.instance[sample] == GBuffer.NOTHING
                            ? Double.POSITIVE_INFINITY
                            : surfaces.depth[sample];
                    Vector4d blend = reference.at(sample % 100 / 2, sample / 100 / 2, depth);
                    return IntStream.range(0, 3)
                            .mapToDouble(channel -> {
                                float overBlack = splatLayer.light.along(channel)[sample];
                                float overWhite = overBlack + splatLayer.passing.along(channel)[sample];
                                return Math.abs(Srgb.encode(overBlack) - Math.min(1, blend.get(channel)))
                                        + Math.abs(Srgb.encode(overWhite) - Math.min(1, blend.get(channel) + blend.w));
                            })
                            .max()
                            .orElseThrow();
                })
                .toArray();
        assertThat(Arrays.stream(errors).max().orElseThrow()).isLessThan(0.01);
        assertThat(Arrays.stream(errors).average().orElseThrow()).isLessThan(1e-4);
        assertThat(IntStream.range(0, errors.length)
                        .filter(sample -> splatLayer.opacity[sample] > 0.5)
                        .count())
                .isGreaterThan(500);
    }

    @Test
    void slabsRegionsThreadsAndSkippingChangeNothing() {
        SceneObject cloud = SceneObject.of("cloud", TestSplats.cloud(20_000, 0, 0.02));
        List<Instance> crowd = IntStream.range(0, 30)
                .mapToObj(place -> Instance.of(
                        cloud,
                        new Matrix4d().translate(place % 3 - 1, 0, -0.3 * place).rotateY(place)))
                .toList();
        View view = new View(Camera.perspective(EYE, new Vector3d(), 15), 96, 64);
        GBuffer whole = surfacesOf(view.picture());
        GBuffer part = surfacesOf(new Region(21, 9, 40, 33));

        SplatLayer expected = draw(crowd, view, whole, false, 1);
        SplatLayer found = draw(crowd, view, part, true, 3);

        assertThat(IntStream.range(0, part.samples().area()))
                .allMatch(sample ->
                        found.light.x[sample] == expected.light.x[whole.index(42 + sample % 80, 18 + sample / 80)]);
    }

    @Test
    void whatIsHiddenOrOutOfViewIsNeverProjected() {
        Splats splats = TestSplats.cloud(1000, 0, 0.01);
        SceneObject cloud = SceneObject.of("cloud", splats);
        Scene scene = Scene.builder()
                .instances(Stream.of(0, -8, 30)
                        .map(z -> Instance.of(cloud, new Matrix4d().translate(0, 0, z)))
                        .toList())
                .build();
        View view = new View(Camera.perspective(new Vector3d(0, 0, 9), new Vector3d(), 40), 64, 64);
        SplatRasterizer rasterizer =
                new SplatRasterizer(Map.of(splats, SplatAsset.unculled(new Gaussians(splats))), true, new Workers(1));
        SplatRasterizer.Pass pass = rasterizer.begin(new World(scene, view.eye()), view, SplatRasterizer.Observer.NONE);

        GBuffer wall = new GBuffer(32 * 32);
        Arrays.fill(wall.depth, 12);
        for (Region region : view.picture().tiles(32, 32)) {
            wall.moveTo(region);
            pass.draw(wall, SamplePass.CENTERS, new SplatLayer(32 * 32));
        }

        assertThat(pass.splatsDrawn()).isBetween(900L, 1000L);
    }

    /** Four samples a pixel, of which most have a surface somewhere among the splats. */
    private static GBuffer surfacesOf(Region pixels) {
        Region samples = pixels.samplesOf(FOUR);
        GBuffer surfaces = new GBuffer(samples.area());
        surfaces.moveTo(samples);
        for (int sample = 0; sample < samples.area(); sample++) {
            float random = Hashes.toUnit(Hashes.combine(
                    Hashes.keyOf(samples.left() + sample % samples.width()), samples.top() + sample / samples.width()));
            surfaces.instance[sample] = random < 0.7f ? 0 : GBuffer.NOTHING;
            surfaces.depth[sample] = 8 + 4 * random;
        }
        return surfaces;
    }

    private static SplatLayer draw(
            List<Instance> instances, View view, GBuffer surfaces, boolean skipsHidden, int threads) {
        Splats splats = instances.get(0).object().splats();
        SplatLayer splatLayer = new SplatLayer(surfaces.samples().area());
        try (Workers workers = new Workers(threads)) {
            World world = new World(Scene.builder().instances(instances).build(), view.eye());
            new SplatRasterizer(Map.of(splats, SplatAsset.unculled(new Gaussians(splats))), skipsHidden, workers)
                    .begin(world, view, SplatRasterizer.Observer.NONE)
                    .draw(surfaces, FOUR, splatLayer);
        }
        return splatLayer;
    }
}
