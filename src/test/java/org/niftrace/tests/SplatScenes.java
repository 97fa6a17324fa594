package org.niftrace.tests;

import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.api.Geometry;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.lsnif.TrainingSettings;

/** What the tests of splats on both back ends share. */
final class SplatScenes {
    static final SceneObject SPHERE = SceneObject.of("sphere", TestSplats.sphere(200));

    static final TrainingSettings BRIEF = Pictures.training(16, 14, 400, 1024);

    private SplatScenes() {}

    /** The sphere sunk a little into a glossy floor, with the sun to its left. Only its tag gets it a model there. */
    static Scene.Builder onGlossyFloor(SceneObject splats) {
        Material gloss = Material.builder()
                .baseColor(Rgb.gray(0.7f))
                .metallic(0.5f)
                .roughness(0.05f)
                .build();
        return Pictures.underSky(Rgb.gray(0.3f), Pictures.camera(0, 3, 9, 40))
                .add(new Light.Directional(new Vector3d(1.5, -1, 0), Rgb.gray(3)))
                .add(Pictures.quad(gloss, new Matrix4d().scale(30)))
                .add(Instance.of(
                        splats.withRepresentation(Representation.NEURAL), new Matrix4d().translate(0, 0.9, 0)));
    }

    static RendererOptions.Builder options(Geometry geometry) {
        return Pictures.options(geometry).training(BRIEF);
    }
}
