package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.ScenePart;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.lsnif.PartReason;

/** A mesh is trained once at rest, and its model follows each pose. */
@Slow
class BendingTest {
    private static final SceneObject FIGURE = SceneObject.of("figure", Interiors.FIGURE, Interiors.CLAY);
    private static final RenderSettings.Builder SETTINGS = Pictures.small(32).size(48, 48);

    @TempDir
    static Path cache;

    @Test
    void aBentModelGivesTheExactPictureWithoutTrainingAgain() {
        Scene scene = sunlit(Rigs.bending(FIGURE, 40, 0.3f));
        RecordingListener listener = new RecordingListener();
        try (Renderer neural = Pictures.renderer(scene, options(Geometry.NEURAL));
                Renderer exact = Pictures.renderer(scene, options(Geometry.EXACT))) {
            for (int frame : new int[] {1, Rigs.LAST_FRAME}) {
                Image image =
                        neural.render(SETTINGS.frame(frame).build(), listener).image();

                assertThat(Pictures.flip(Pictures.render(exact, SETTINGS), image))
                        .isLessThan(0.015);
                assertThat(neural.neuralObjects()).isOne();
                assertThat(neural.plan().neuralTriangleShare()).isGreaterThan(0.5);
                assertThat(neural.accelerationBytes()).isLessThan(exact.accelerationBytes() * 2 / 3);
            }
        }
        assertThat(listener.tasks).containsExactly("Rendering");
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void aPoseThatTheModelCannotFollowIsExact() {
        Scene scene = sunlit(Rigs.bending(FIGURE, 170, 2.4f));
        try (Renderer neural = Pictures.renderer(scene, options(Geometry.NEURAL))) {
            Image image = Pictures.render(neural, SETTINGS.frame(Rigs.LAST_FRAME));

            assertThat(neural.plan().neuralTriangleShare()).isZero();
            assertThat(neural.plan().parts()).extracting(ScenePart::reason).contains(PartReason.POSE);
            Pictures.assertIdentical(Pictures.render(scene, options(Geometry.EXACT), SETTINGS), image);

            Pictures.render(neural, SETTINGS.frame(0));
            assertThat(neural.plan().neuralTriangleShare()).isGreaterThan(0.9);
        }
    }

    @ParameterizedTest
    @CsvSource({"40, 0.3", "10, 2"})
    void noLightPassesBetweenThePatchesOfAClosedMesh(double degrees, float blendHeight) {
        Scene scene = Pictures.underSky(new Rgb(100, 100, 100), Pictures.camera(0, -0.3, 0.1, 120))
                .add(Rigs.bending(FIGURE, degrees, blendHeight))
                .build();
        try (Renderer neural = Pictures.renderer(scene, options(Geometry.NEURAL))) {
            Image image = Pictures.render(neural, SETTINGS.frame(Rigs.LAST_FRAME));

            assertThat(neural.plan().neuralTriangleShare()).isGreaterThan(0.4);
            // A fifth of what the planner allows a model.
            assertThat(Pictures.mean(image)).isLessThan(100 * 2e-4);
        }
    }

    private static Scene sunlit(Instance figure) {
        return Pictures.underSky(new Rgb(0.3f, 0.3f, 0.3f), Pictures.camera(0, 1.5, 5, 40))
                .add(new Light.Directional(new Vector3d(1, -1, -0.3), new Rgb(3, 3, 3)))
                .add(figure)
                .add(Interiors.ground(8))
                .build();
    }

    private static RendererOptions.Builder options(Geometry geometry) {
        return RendererOptions.builder().geometry(geometry).cache(cache);
    }
}
