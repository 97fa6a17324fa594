package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Converter;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** Small renders, and the scenes, materials and measures that the tests share. */
final class Pictures {
    static final Material MIRROR =
            Material.builder().baseColor(Rgb.WHITE).metallic(1).roughness(0).build();

    /** A model that trains in a second or two. */
    static final TrainingSettings QUICK = training(16, 15, 400, 2048);

    private Pictures() {}

    static TrainingSettings training(int voxels, int hashBits, int steps, int batch) {
        return TrainingSettings.builder(Preset.DEFAULT)
                .voxels(voxels)
                .hashBits(hashBits)
                .steps(steps)
                .batch(batch)
                .build();
    }

    /** A material without a highlight. */
    static Material.Builder diffuse(Rgb albedo) {
        return Material.builder().baseColor(albedo).specular(0);
    }

    /** A material that emits light and reflects none. */
    static Material emitter(Rgb radiance) {
        return diffuse(Rgb.BLACK).emission(radiance).build();
    }

    static Scene sceneOf(SceneObject object) {
        return Scene.builder().add(Instance.of(object)).build();
    }

    static Scene.Builder underSky(Rgb radiance, Camera camera) {
        return Scene.builder().camera(camera).environment(Environment.uniform(radiance));
    }

    static Conversion convert(Scene scene, Path folder, ConversionOptions.Builder options) {
        return Converter.convert(scene, folder, options.build(), ProgressListener.NONE);
    }

    static RendererOptions.Builder options(Geometry geometry) {
        return RendererOptions.builder().geometry(geometry).training(QUICK).cache(null);
    }

    static RenderSettings.Builder small(int samples) {
        return RenderSettings.builder().size(32, 32).samples(samples);
    }

    static Renderer renderer(Scene scene, RendererOptions.Builder options) {
        return Renderer.create(scene, options.build());
    }

    static Renderer renderer(Scene scene, RendererOptions.Builder options, ProgressListener listener) {
        return Renderer.create(scene, options.build(), listener);
    }

    static Rendering rendering(Scene scene, RendererOptions.Builder options, RenderSettings.Builder settings) {
        try (Renderer renderer = renderer(scene, options)) {
            return renderer.render(settings.build());
        }
    }

    static Image render(Scene scene, RendererOptions.Builder options, RenderSettings.Builder settings) {
        return rendering(scene, options, settings).image();
    }

    static Image render(Renderer renderer, RenderSettings.Builder settings) {
        return renderer.render(settings.build()).image();
    }

    static float[] pixels(Scene scene, RendererOptions.Builder options, RenderSettings.Builder settings) {
        return render(scene, options, settings).toArray();
    }

    static Image exact(Scene.Builder scene, RenderSettings.Builder settings) {
        return render(scene.build(), options(Geometry.EXACT), settings);
    }

    static Instance place(Mesh mesh, Material material, Matrix4d transform) {
        return Instance.of(SceneObject.of("object", mesh, material), transform);
    }

    static Instance quad(Material material, Matrix4d transform) {
        return place(TestMeshes.quad(), material, transform);
    }

    static Instance cube(Material material, Matrix4d transform) {
        return place(TestMeshes.cube(), material, transform);
    }

    static Camera camera(double x, double y, double z, double fov) {
        return Camera.perspective(new Vector3d(x, y, z), new Vector3d(), fov);
    }

    static void assertIdentical(Image expected, Image found) {
        assertThat(found.toArray()).isEqualTo(expected.toArray());
    }

    static double flip(Image reference, Image image) {
        return ImageComparison.of(reference, image).flip();
    }

    static double exactMean(Scene.Builder scene, RenderSettings.Builder settings) {
        return mean(exact(scene, settings));
    }

    static double mean(Scene scene, RendererOptions.Builder options, RenderSettings.Builder settings) {
        return mean(render(scene, options, settings));
    }

    static double mean(Image image) {
        float[] values = image.toArray();
        return IntStream.range(0, values.length)
                .mapToDouble(index -> values[index])
                .average()
                .orElseThrow();
    }
}
