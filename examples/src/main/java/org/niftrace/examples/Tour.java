package org.niftrace.examples;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.api.Aov;
import org.niftrace.api.Converter;
import org.niftrace.api.Geometry;
import org.niftrace.api.Hits;
import org.niftrace.api.ImageGuard;
import org.niftrace.api.Model;
import org.niftrace.api.PictureListener;
import org.niftrace.api.Primary;
import org.niftrace.api.Rays;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.api.Staging;
import org.niftrace.api.TrainingTime;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** Loads a mesh, trains it, renders it and compares the pictures. The manual's code is taken from here. */
public final class Tour {
    private Tour() {}

    /** Takes a mesh file, and writes into the working folder. */
    public static void main(String[] arguments) {
        SceneObject statue = train(Path.of(arguments[0]));
        Scene scene = stage(statue);
        compare(scene);
        animate(statue);
        List<BufferedImage> shown = new ArrayList<>();
        shown.add(fromArrays(new float[] {-1, 0, 0, 1, 0, 0, 0, 2, 0}, new int[] {0, 1, 2}));
        edit(scene, shown::add);
        System.out.println(shown.size() + " pictures; " + survey(scene));
        Converter.convert(scene, Path.of("room"));
        renderFile();
    }

    private static SceneObject train(Path mesh) {
        SceneObject statue = Scenes.loadObject(mesh);
        Model model = Model.train(
                statue, TrainingSettings.builder(Preset.DEFAULT).steps(300).build());
        model.save(Path.of("statue.nif"));
        return statue.withModel(Path.of("statue.nif"));
    }

    private static Scene stage(SceneObject statue) {
        Material gold = Material.builder()
                .baseColor(new Rgb(1, 0.77f, 0.34f))
                .metallic(1)
                .roughness(0.3f)
                .build();
        return Scene.builder()
                .add(Instance.of(statue, new Matrix4d().rotateY(0.6).scale(5)).withMaterial(gold))
                .add(new Light.Directional(new Vector3d(1, -2, -1), Rgb.gray(3)))
                .environment(Environment.uniform(Rgb.gray(0.2f)))
                .build();
    }

    private static void compare(Scene scene) {
        RenderSettings settings =
                RenderSettings.builder().size(64, 48).samples(16).build();
        RendererOptions onBvhs =
                RendererOptions.builder().geometry(Geometry.EXACT).build();
        ImageGuard guard = ImageGuard.of(Path.of("references"), Path.of("image-failures"));
        try (Renderer exact = Renderer.create(scene, onBvhs);
                Renderer neural = Renderer.create(scene)) {
            guard.assertMatchesReference("statue", exact, settings);
            guard.assertFlipAtMost(
                    "neural",
                    exact.render(settings).image(),
                    neural.render(settings).image(),
                    0.03);
        }
    }

    private static void animate(SceneObject statue) {
        Track<Pose> spin = Track.linear(0, Pose.IDENTITY, 48, Pose.IDENTITY.withDegrees(0, 360, 0));
        Scene scene = Scene.builder()
                .add(Instance.of(statue).withMotion(spin))
                .environment(Environment.uniform(Rgb.WHITE))
                .build();
        RenderSettings.Builder settings =
                RenderSettings.builder().size(320, 180).samples(8).denoise(true);
        try (Renderer renderer = Renderer.create(scene)) {
            Rendering frame =
                    renderer.render(settings.frame(12).aovs(Set.of(Aov.DEPTH)).build());
            frame.save(Path.of("frame.png"), new ToneMapping(ToneMapping.Curve.NEUTRAL, 0));
            frame.layer(Aov.DEPTH).save(Path.of("depth.pfm"));
        }
    }

    private static BufferedImage fromArrays(float[] positions, int[] corners) {
        Mesh mesh = Mesh.builder(positions, corners).smoothNormals().build();
        Staging staging = Staging.builder()
                .orbit(30, 20)
                .ground(Ground.Kind.SHADOW)
                .background(Background.TRANSPARENT)
                .build();
        Scene shot = staging.apply(Scenes.of(mesh, Material.DEFAULT), 1);
        return Renderer.renderOnce(shot, RenderSettings.builder().size(128, 128).build())
                .toBufferedImage();
    }

    private static void edit(Scene scene, Consumer<BufferedImage> window) {
        RendererOptions options =
                RendererOptions.builder().trainingTime(TrainingTime.BACKGROUND).build();
        RenderSettings settings = RenderSettings.builder().size(160, 90).build();
        try (Renderer renderer = Renderer.create(scene, options)) {
            Instance moved = scene.instances().get(0).withTransform(new Matrix4d().translation(0, 1, 0));
            renderer.update(scene.withInstance(0, moved));
            Camera camera = Camera.perspective(new Vector3d(0, 2, 9), new Vector3d(), 40);
            PictureListener listener = soFar -> window.accept(soFar.toBufferedImage());
            window.accept(renderer.render(camera, settings, listener).toBufferedImage());
        }
    }

    private static String survey(Scene scene) {
        RendererOptions exact = RendererOptions.builder()
                .geometry(Geometry.EXACT)
                .primary(Primary.TRACED)
                .build();
        try (Renderer renderer = Renderer.create(scene, exact)) {
            Hits below = renderer.closestHits(Rays.of(0, 100, 0, 0, -1, 0));
            Hits inTheWay = renderer.anyHits(Rays.limited(9, 0, 0, -1, 0, 0, 18));
            return "height " + (100 - below.distance(0)) + ", line of sight blocked: " + inTheWay.isHit(0);
        }
    }

    private static void renderFile() {
        Scene scene = Scenes.load(Path.of("room/scene.json"));
        RenderSettings settings =
                RenderSettings.builder().size(640, 360).samples(16).build();
        try (Renderer renderer = Renderer.create(scene)) {
            renderer.render(settings).save(Path.of("room.exr"));
        }
    }
}
