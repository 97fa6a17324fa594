package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.joml.Matrix4d;
import org.joml.Matrix4x3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Aov;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Geometry;
import org.niftrace.api.Model;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.lsnif.internal.composite.LightErrors;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.lsnif.internal.composite.NeuralPart;

/** Equal pieces of one mesh share a model or a BVH, and the picture does not show it. */
@Slow
class CopiesTest {
    private static final SceneObject FURNITURE = Interiors.furniture();
    private static final Scene SCENE = Interiors.furnished(FURNITURE).build();

    @TempDir
    static Path cache;

    @TempDir
    Path folder;

    @Test
    void copiesTakeTheMemoryOfOneAndGiveTheExactPicture() {
        RenderSettings settings = Pictures.small(32).build();
        try (Renderer neural = Pictures.renderer(SCENE, options());
                Renderer exact = Pictures.renderer(SCENE, options().geometry(Geometry.EXACT))) {
            assertThat(neural.plan().parts())
                    .filteredOn(part -> part.reason().isNeural() || part.reason() == PartReason.REPEATED)
                    .extracting(part -> part.reason() + " " + part.triangles())
                    .containsExactly("SURFACE " + 3 * 11_880, "REPEATED " + 11 * 540);
            assertThat(neural.neuralObjects()).isEqualTo(1);
            assertThat(neural.accelerationBytes()).isLessThan(exact.accelerationBytes() / 7);
            assertThat(Pictures.flip(
                            exact.render(settings).image(),
                            neural.render(settings).image()))
                    .isLessThan(0.02);
        }
    }

    @Test
    void eachCopyOfAModelHasItsOwnNormalsAndColours() {
        RenderSettings.Builder settings = Pictures.small(16).aovs(Set.of(Aov.NORMAL, Aov.ALBEDO));
        Rendering neural = Pictures.rendering(SCENE, options().primary(Primary.TRACED), settings);
        Rendering exact =
                Pictures.rendering(SCENE, options().primary(Primary.TRACED).geometry(Geometry.EXACT), settings);
        for (Aov layer : List.of(Aov.NORMAL, Aov.ALBEDO)) {
            assertThat(neural.layer(layer).toArray())
                    .containsExactly(exact.layer(layer).toArray(), within(0.2f));
        }
    }

    @Test
    void aConvertedFolderSharesTheSame() {
        Conversion conversion =
                Pictures.convert(SCENE, folder, ConversionOptions.builder().cache(cache));
        try (Renderer source = Pictures.renderer(SCENE, options());
                Renderer converted = Pictures.renderer(
                        Scenes.load(conversion.sceneFile()), options().cache(null))) {
            RenderSettings settings = Pictures.small(2).build();
            assertThat(converted.plan().parts())
                    .containsAll(source.plan().parts().subList(0, 2));
            assertThat(converted.accelerationBytes()).isCloseTo(source.accelerationBytes(), within(2000L));
            Pictures.assertIdentical(
                    source.render(settings).image(), converted.render(settings).image());
        }
    }

    @Test
    void anObjectWithoutAnyModelSharesToo() {
        List<Instance> balls = new ArrayList<>();
        while (balls.size() < 100) {
            Matrix4d place =
                    new Matrix4d().translate(balls.size() % 10 - 4.5, -0.6, Math.floorDiv(balls.size(), 10) - 6);
            balls.add(Pictures.place(
                    TestMeshes.sphere(11, 0.2f).build(),
                    Interiors.CLAY,
                    place.rotateY(balls.size()).scale(0.35)));
        }
        Scene scene = Interiors.furnished(Scenes.group("balls", balls)).build();
        RenderSettings settings = Pictures.small(8).build();
        try (Renderer shared = Pictures.renderer(scene, options());
                Renderer exact = Pictures.renderer(scene, options().geometry(Geometry.EXACT))) {
            assertThat(shared.neuralObjects()).isZero();
            assertThat(shared.accelerationBytes()).isLessThan(exact.accelerationBytes() / 8);
            assertThat(Pictures.flip(
                            exact.render(settings).image(),
                            shared.render(settings).image()))
                    .isLessThan(0.002);
        }
    }

    @Test
    void withTooManyInstancesForABoxAroundEachPartThePictureIsTheSame() {
        Scene.Builder crowd = SCENE.toBuilder();
        for (int hidden = 0; hidden < 6000; hidden++) {
            crowd.add(Instance.of(
                    FURNITURE,
                    new Matrix4d().translate(0, -2 - 1e-3 * hidden, 0).scale(1e-4)));
        }
        assertThat(Pictures.flip(
                        Pictures.render(SCENE, options(), Pictures.small(4)),
                        Pictures.render(crowd.build(), options(), Pictures.small(4))))
                .isLessThan(0.001);
    }

    @Test
    void twoHalfOpaquePartsInARowPassAQuarterOfTheLight() {
        Material sheet = Pictures.diffuse(Rgb.BLACK)
                .alphaMode(Material.AlphaMode.BLEND)
                .alpha(0.5f)
                .build();
        Path file = folder.resolve("sheets.nif");
        Model.train(SceneObject.of("sheet", TestMeshes.quad(), sheet), Pictures.QUICK)
                .save(file);
        NeuralPart near = NeuralPart.whole(
                ModelFile.read(file).onlyRayModel().orElseThrow(), PartReason.POROUS, new LightErrors(0, 0, 0));
        NeuralPart far = near.copiedBy(new Matrix4x3f().translate(0, 1, 0));
        ModelFile.write(
                new CompositeModel(
                        near.bounds().union(far.bounds()), 1, List.of(near, far), Map.of(), ExactTriangles.NONE),
                file);
        Scene scene = Pictures.underSky(Rgb.WHITE, Pictures.camera(0, 9, 0.5, 5))
                .add(Scenes.load(file).instances().get(0))
                .build();
        assertThat(Pictures.mean(scene, options(), Pictures.small(16).bounces(0)))
                .isCloseTo(0.25, within(0.05));
    }

    private static RendererOptions.Builder options() {
        return RendererOptions.builder().cache(cache);
    }
}
