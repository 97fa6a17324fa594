package org.niftrace.scenes.internal.scenefile;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;
import org.niftrace.scenes.internal.json.JsonWriter;

/** Makes the text of a scene file that {@link SceneFile} reads back as the same scene. */
public final class SceneWriter {
    /** Gives the path, relative to the scene file, of each thing that is not text. */
    public interface Paths {
        String of(Mesh mesh);

        String of(Bitmap bitmap);

        String of(Image image);

        /** Empty for an object that stays exact. */
        Optional<String> modelOf(SceneObject object);
    }

    private final Paths paths;
    private final Members materials = new Members();
    private final UniqueNames materialNames = new UniqueNames();
    private final Map<Material, String> namesOfMaterials = new HashMap<>();

    private SceneWriter(Paths paths) {
        this.paths = paths;
    }

    public static String text(Scene scene, Paths paths) {
        return JsonWriter.text(new SceneWriter(paths).scene(scene).toMap());
    }

    /** The key under {@code assets} of each of the scene's objects, in their order. */
    public static Map<SceneObject, String> assetNames(Scene scene) {
        UniqueNames unique = new UniqueNames();
        Map<SceneObject, String> names = new LinkedHashMap<>();
        scene.objects()
                .forEach(object -> names.put(object, unique.claim(object.name().isEmpty() ? "object" : object.name())));
        return names;
    }

    private Members scene(Scene scene) {
        Map<SceneObject, String> names = assetNames(scene);
        Members assets = new Members();
        names.forEach((object, name) -> assets.put(name, asset(object, name)));
        List<Members> instances = scene.instances().stream()
                .map(instance -> instance(instance, Objects.requireNonNull(names.get(instance.object()))))
                .toList();
        List<Members> cameras =
                scene.cameras().stream().map(SceneWriter::camera).toList();
        boolean one = cameras.size() == 1;
        return new Members()
                .put("version", SceneFile.VERSION)
                .put(one ? "camera" : "cameras", one ? cameras.get(0) : cameras, List.of())
                .put("lights", scene.lights().stream().map(SceneWriter::light).toList(), List.of())
                .put("environment", environment(scene.environment()), environment(Environment.BLACK))
                .put("materials", materials)
                .put("assets", assets)
                .put("instances", instances);
    }

    private static Members camera(Camera camera) {
        return new Members()
                .put("name", camera.name(), "")
                .put("position", camera.position())
                .put("target", camera.target())
                .put("up", camera.up(), new Vector3d(0, 1, 0))
                .put("fov", camera.fov(), 0.0)
                .put("height", camera.height(), 0.0);
    }

    private static Members light(Light light) {
        if (light instanceof Light.Spot spot) {
            return light(spot.source())
                    .put("type", "spot")
                    .put("direction", spot.direction())
                    .put("innerDegrees", spot.innerDegrees())
                    .put("outerDegrees", spot.outerDegrees());
        }
        if (light instanceof Light.Directional sun) {
            return shining("directional", sun.irradiance()).put("direction", sun.direction());
        }
        Light.Point point = (Light.Point) light;
        return shining("point", point.intensity())
                .put("position", point.position())
                .put("range", point.range(), Double.POSITIVE_INFINITY);
    }

    /** Splits a light's power into a colour and one number, where their product gives it back. */
    private static Members shining(String type, Rgb power) {
        float peak = power.max() > 0 ? power.max() : 1;
        Rgb color = new Rgb(power.red() / peak, power.green() / peak, power.blue() / peak);
        boolean splits = color.times(peak).equals(power);
        return new Members()
                .put("type", type)
                .put("color", splits ? color : power, Rgb.WHITE)
                .put("intensity", splits ? peak : 1);
    }

    private Members environment(Environment environment) {
        Image image = environment.image();
        return image == null
                ? new Members().put("color", environment.color())
                : new Members().put("image", paths.of(image)).put("intensity", environment.color());
    }

    private Members asset(SceneObject object, String name) {
        List<String> slots = object.materials().subList(0, object.mesh().materialCount()).stream()
                .map(material -> nameOf(material, name))
                .toList();
        Members asset = new Members().put("file", paths.of(object.mesh())).put("materials", slots);
        paths.modelOf(object).ifPresentOrElse(model -> asset.put("model", model), () -> asset.put("neural", false));
        return asset;
    }

    private Members instance(Instance instance, String asset) {
        Members keys = new Members().put("asset", asset);
        Material replacement = instance.material();
        if (replacement != null) {
            keys.put("material", nameOf(replacement, asset));
        }
        Matrix4dc transform = instance.transform();
        Optional<TransformSteps> steps = TransformSteps.of(transform);
        if (steps.isPresent()) {
            Vector3dc scale = steps.get().scale();
            keys.put("scale", scale.x() == scale.y() && scale.y() == scale.z() ? scale.x() : scale, 1.0)
                    .put("rotate", steps.get().degrees(), new Vector3d());
        } else {
            double[] columns = new Matrix4d(transform).setTranslation(0, 0, 0).get(new double[16]);
            keys.put("matrix", Arrays.stream(columns).boxed().toList());
        }
        return keys.put("translate", transform.getTranslation(new Vector3d()), new Vector3d());
    }

    /** Adds a material to the table at its first use. One without a name is called after the asset that uses it. */
    private String nameOf(Material material, String asset) {
        return namesOfMaterials.computeIfAbsent(material, added -> {
            String name = materialNames.claim(material.name().isEmpty() ? asset + " material" : material.name());
            materials.put(name, material(material));
            return name;
        });
    }

    private Members material(Material material) {
        Material usual = Material.DEFAULT;
        Members keys = new Members()
                .put("baseColor", material.baseColor())
                .put("metallic", material.metallic(), usual.metallic())
                .put("roughness", material.roughness(), usual.roughness())
                .put("specular", material.specular(), usual.specular())
                .put("emission", material.emission(), usual.emission())
                .put("transmission", material.transmission(), usual.transmission())
                .put("ior", material.ior(), usual.ior())
                .put("thinWalled", material.thinWalled(), usual.thinWalled())
                .put("alpha", material.alpha(), usual.alpha())
                .put("alphaMode", material.alphaMode(), usual.alphaMode())
                .put("alphaCutoff", material.alphaCutoff(), usual.alphaCutoff())
                .put("normalScale", material.normalScale(), usual.normalScale());
        for (TextureRole role : TextureRole.values()) {
            Optional.ofNullable(role.of(material)).ifPresent(texture -> keys.put(role.key, texture(texture)));
        }
        return keys;
    }

    private Object texture(Texture texture) {
        String file = paths.of(texture.bitmap());
        Texture usual = Texture.of(texture.bitmap());
        return texture.equals(usual)
                ? file
                : new Members()
                        .put("file", file)
                        .put("wrapU", texture.wrapU(), usual.wrapU())
                        .put("wrapV", texture.wrapV(), usual.wrapV())
                        .put("smooth", texture.smooth(), usual.smooth())
                        .put("coordinateSet", texture.coordinateSet(), usual.coordinateSet())
                        .put("transform", rows(texture.transform()), rows(usual.transform()));
    }

    private static List<Float> rows(Texture.Transform map) {
        return List.of(map.uFromU(), map.uFromV(), map.uOffset(), map.vFromU(), map.vFromV(), map.vOffset());
    }
}
