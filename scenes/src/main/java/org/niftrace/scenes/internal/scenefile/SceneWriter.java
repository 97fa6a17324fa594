package org.niftrace.scenes.internal.scenefile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sky;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.json.JsonWriter;

/** Makes the text of a scene file that {@link SceneFileReader} reads back as the same scene. */
public final class SceneWriter {
    private final SideFiles files;

    /** Gives each file its path, relative to the scene file. */
    private final Function<ConvertedFile, String> paths;

    private final boolean writesLabels;
    private final JsonMembers materials = new JsonMembers();
    private final UniqueNames materialNames = new UniqueNames();
    private final Map<Material, String> namesOfMaterials = new HashMap<>();
    private final Map<InstanceRig, Integer> rigs = new LinkedHashMap<>();
    private final Map<Mesh, Integer> deformingMeshes = new LinkedHashMap<>();

    SceneWriter(SideFiles files, Function<ConvertedFile, String> paths, boolean writesLabels) {
        this.writesLabels = writesLabels;
        this.files = files;
        this.paths = paths;
    }

    String text() {
        return JsonWriter.text(scene(files.scene()).toMap());
    }

    /** The key under {@code assets} of each of the scene's objects, in their order. */
    public static Map<SceneObject, String> assetNames(Scene scene) {
        UniqueNames unique = new UniqueNames();
        Map<SceneObject, String> names = new LinkedHashMap<>();
        scene.objects()
                .forEach(object -> names.put(object, unique.claim(object.name().isEmpty() ? "object" : object.name())));
        return names;
    }

    private JsonMembers scene(Scene scene) {
        Map<SceneObject, String> names = assetNames(scene);
        JsonMembers assets = new JsonMembers();
        names.forEach((object, name) -> assets.put(name, asset(object, name)));
        Function<List<Instance>, List<JsonMembers>> placed = list -> list.stream()
                .map(instance -> instance(instance, Objects.requireNonNull(names.get(instance.object()))))
                .toList();
        JsonMembers content = new JsonMembers().put("instances", placed.apply(scene.instances()));
        scene.tiling().ifPresent(tiling -> content.put("tiling", TilingEntry.write(tiling, placed)));
        Optional.ofNullable(files.sets).map(paths).ifPresent(sets -> content.put("trimmedTo", sets));
        if (!rigs.isEmpty() || !deformingMeshes.isEmpty()) {
            content.put("rigs", paths.apply(files.fileOf(RigFile.class, key -> rigFile())));
        }
        List<JsonMembers> cameras =
                scene.cameras().stream().map(CameraEntry::write).toList();
        boolean one = cameras.size() == 1;
        return new JsonMembers()
                .put("version", SceneFileReader.VERSION)
                .put(one ? "camera" : "cameras", one ? cameras.get(0) : cameras, List.of())
                .put("lights", scene.lights().stream().map(LightEntry::write).toList(), List.of())
                .put("environment", environment(scene.environment()), environment(Environment.BLACK))
                .put("autoExposure", scene.autoExposure(), false)
                .putAll(StagingKeys.write(scene))
                .put("materials", materials)
                .put("assets", assets)
                .putAll(content);
    }

    private JsonMembers environment(Environment environment) {
        Image image = environment.image();
        Sky sky = environment.sky();
        JsonMembers keys = new JsonMembers();
        if (sky != null) {
            keys.put("sky", EnvironmentEntry.write(sky)).put("intensity", environment.color(), Rgb.WHITE);
        } else if (image != null) {
            keys.put("image", pathOf(image, ConvertedFile::of)).put("intensity", environment.color());
            Optional.ofNullable(environment.backdrop())
                    .ifPresent(backdrop -> keys.put("backdrop", pathOf(backdrop, ConvertedFile::of)));
        } else {
            keys.put("color", environment.color());
        }
        return keys.put("rotate", environment.rotation(), 0.0);
    }

    private JsonMembers asset(SceneObject object, String name) {
        JsonMembers asset = object.splats() == null ? surfaces(object, name) : splats(object.splats());
        Optional<String> model = Optional.ofNullable(files.models.get(object)).map(paths);
        Representation tag = object.representation();
        if (model.isPresent()) {
            asset.put("model", model.get());
        } else if (tag != Representation.AUTOMATIC) {
            asset.put("neural", tag == Representation.NEURAL);
        }
        return asset;
    }

    private JsonMembers surfaces(SceneObject object, String name) {
        List<String> slots = object.materials().subList(0, object.mesh().materialCount()).stream()
                .map(material -> nameOf(material, name))
                .toList();
        JsonMembers asset = object.hasTriangles()
                ? new JsonMembers().put("file", pathOf(object.mesh(), ConvertedFile::of))
                : new JsonMembers().put("learnedColors", object.mesh().hasColors(), false);
        if (MeshInternals.get().deformationOf(object.mesh()) != null) {
            asset.put("deformation", deformingMeshes.computeIfAbsent(object.mesh(), added -> deformingMeshes.size()));
        }
        return asset.put("materials", slots);
    }

    private JsonMembers splats(Splats splats) {
        JsonMembers asset = new JsonMembers()
                .put("file", pathOf(splats, ConvertedFile::of))
                .put("mipFilter", splats.mipFilter(), 0f);
        Optional.ofNullable(files.networks.get(splats))
                .map(paths)
                .ifPresent(network -> asset.put("splatNetwork", network));
        return asset;
    }

    private JsonMembers instance(Instance instance, String asset) {
        JsonMembers keys = new JsonMembers().put("asset", asset);
        Material replacement = instance.material();
        if (replacement != null) {
            keys.put("material", nameOf(replacement, asset));
        }
        InstanceRig.of(instance).ifPresent(rig -> {
            rig.materials().values().forEach(slots -> slots.forEach(material -> nameOf(material, asset)));
            keys.put("rig", rigs.computeIfAbsent(rig, added -> rigs.size()));
        });
        return keys.putAll(InstanceEntry.writePlace(instance));
    }

    private ConvertedFile rigFile() {
        List<Deformation> deformations = new ArrayList<>();
        for (Mesh mesh : deformingMeshes.keySet()) {
            ClusteredMesh stored = ClusteredMesh.of(mesh);
            deformations.add(Objects.requireNonNull(MeshInternals.get().deformationOf(mesh))
                    .gather(stored.clusters.firstVertex(stored.clusters.count()), stored::vertexAt));
        }
        RigFile file = new RigFile(List.copyOf(rigs.keySet()), deformations);
        return ConvertedFile.rigs(stream -> file.write(stream, material -> nameOf(material, "")));
    }

    /** Adds a material to the table at its first use. One without a name is called after the asset that uses it. */
    private String nameOf(Material material, String asset) {
        return namesOfMaterials.computeIfAbsent(material, added -> {
            String name = materialNames.claim(material.name().isEmpty() ? asset + " material" : material.name());
            materials.put(name, material(material));
            return name;
        });
    }

    private JsonMembers material(Material material) {
        Material usual = Material.DEFAULT;
        JsonMembers keys = new JsonMembers()
                .put("label", writesLabels ? material.label() : "", "")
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
                .put("normalScale", material.normalScale(), usual.normalScale())
                .put("specularColor", material.specularColor(), usual.specularColor())
                .put("unlit", material.unlit(), usual.unlit())
                .put("doubleSided", material.doubleSided(), usual.doubleSided())
                .putAll(LayerKeys.write(material));
        for (TextureRole role : TextureRole.values()) {
            Optional.ofNullable(role.getter.apply(material)).ifPresent(texture -> keys.put(role.key, texture(texture)));
        }
        return keys;
    }

    private Object texture(Texture texture) {
        String file = pathOf(texture.bitmap(), ConvertedFile::of);
        Texture usual = Texture.of(texture.bitmap());
        return texture.equals(usual)
                ? file
                : new JsonMembers()
                        .put("file", file)
                        .put("wrapU", texture.wrapU(), usual.wrapU())
                        .put("wrapV", texture.wrapV(), usual.wrapV())
                        .put("smooth", texture.smooth(), usual.smooth())
                        .put("coordinateSet", texture.coordinateSet(), usual.coordinateSet())
                        .put("transform", rows(texture.transform()), rows(usual.transform()));
    }

    private <T> String pathOf(T content, Function<T, ConvertedFile> digesting) {
        return paths.apply(files.fileOf(content, digesting));
    }

    private static List<Float> rows(Texture.Transform map) {
        return List.of(map.uFromU(), map.uFromV(), map.uOffset(), map.vFromU(), map.vFromV(), map.vOffset());
    }
}
