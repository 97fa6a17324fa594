package org.niftrace.formats.internal.gltf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.scene.Volume;
import org.niftrace.formats.internal.json.JsonValue;

/** Reads materials and their extensions, each material once. */
final class Materials {
    /** What glTF gives a primitive that names no material. */
    private static final Material DEFAULT = Material.builder()
            .baseColor(Rgb.WHITE)
            .metallic(1)
            .roughness(1)
            .doubleSided(false)
            .build();

    private static final Map<String, Material.AlphaMode> ALPHA_MODES =
            Stream.of(Material.AlphaMode.values()).collect(Collectors.toMap(Enum::name, mode -> mode));
    static final float MAX_IOR = 10;

    /** A reflectance at normal incidence above that of dielectrics and below that of metals. */
    private static final float MIN_METAL_F0 = 0.3f;

    private final Variants variants;
    private final Animation animation;
    private final Map<Entry, NavigableMap<Integer, Material>> changes = new HashMap<>();
    private final MaterialTextures textures;
    private final GlossinessMaps glossiness = new GlossinessMaps();
    private final Map<Entry, Material> materials = new HashMap<>();

    /** Only the materials of these nodes' meshes can be asked for. */
    Materials(Document document, Buffers buffers, List<Entry> nodes, Variants variants, Animation animation) {
        this.animation = animation;
        this.variants = variants;
        List<Entry> used = nodes.stream()
                .map(node -> document.get("meshes", node.required("mesh")))
                .distinct()
                .flatMap(mesh -> mesh.children("primitives").stream())
                .flatMap(primitive -> variants.materialOf(primitive).stream())
                .distinct()
                .toList();
        textures = new MaterialTextures(document, buffers, used);
    }

    /** A primitive's material in the chosen variant; empty for the default material. */
    Optional<Entry> entryOf(Entry primitive) {
        return variants.materialOf(primitive);
    }

    Material get(Optional<Entry> material) {
        return material.map(entry ->
                        materials.computeIfAbsent(entry, added -> entry.value().checked(() -> read(entry))))
                .orElse(DEFAULT);
    }

    /** The materials of some slots, by the frame from which they apply; empty if the animation changes none. */
    NavigableMap<Integer, List<Material>> changesOf(List<Optional<Entry>> slots) {
        NavigableMap<Integer, List<Material>> byFrame = new TreeMap<>();
        slots.stream()
                .flatMap(Optional::stream)
                .filter(animation::changes)
                .flatMap(entry -> changes.computeIfAbsent(entry, this::sample).keySet().stream())
                .distinct()
                .toList()
                .forEach(frame -> byFrame.put(
                        frame,
                        slots.stream()
                                .map(slot -> slot.map(changes::get)
                                        .map(own -> own.floorEntry(frame))
                                        .map(Map.Entry::getValue)
                                        .orElseGet(() -> get(slot)))
                                .toList()));
        return byFrame;
    }

    private NavigableMap<Integer, Material> sample(Entry entry) {
        NavigableMap<Integer, Material> byFrame = new TreeMap<>();
        animation
                .sample(
                        seconds -> animation.stateOf(entry, seconds),
                        seconds -> entry.value().checked(() -> read(animation.at(entry, seconds))))
                .keys()
                .forEach(key -> byFrame.put(key.frame(), key.value()));
        return byFrame;
    }

    private Material read(Entry entry) {
        Material.Builder material = Material.builder()
                .label(entry.name())
                .baseColorTexture(textures.get(entry, TextureRole.BASE_COLOR))
                .normalTexture(textures.get(entry, TextureRole.NORMAL))
                .normalScale(TextureRole.NORMAL.scaleIn(entry))
                .doubleSided(
                        entry.optional("doubleSided").map(JsonValue::asBoolean).orElse(false))
                .alphaCutoff(Math.max(0, entry.number("alphaCutoff", Material.DEFAULT.alphaCutoff())));
        entry.optional("alphaMode").ifPresent(mode -> material.alphaMode(mode.asNameIn(ALPHA_MODES, "mode")));
        entry.extension(Extensions.GLOSSINESS)
                .ifPresentOrElse(
                        glossy -> readGlossiness(entry, glossy, material), () -> readMetallic(entry, material));
        readEmission(entry, material);
        readDielectric(entry, material);
        new MaterialLayers(textures).read(entry, material);
        if (entry.extension(Extensions.UNLIT).isPresent()) {
            material.unlit(true).metallic(0).specular(0);
        }
        return material.build();
    }

    private void readMetallic(Entry entry, Material.Builder material) {
        // Without that object, the material stands in for it: it has none of the keys, so all defaults apply.
        Entry table = entry.child("pbrMetallicRoughness").orElse(entry);
        Texture texture = textures.get(entry, TextureRole.METALLIC_ROUGHNESS);
        boolean lost =
                texture == null && TextureRole.METALLIC_ROUGHNESS.in(entry).isPresent();
        readColor(table, "baseColorFactor", material);
        // A factor that only scales a lost texture would turn the whole surface into metal.
        material.metallic(lost ? 0 : table.fraction("metallicFactor", 1))
                .roughness(table.fraction("roughnessFactor", 1))
                .metallicRoughnessTexture(texture);
    }

    /** Without a texture, a surface whose specular colour outshines its diffuse one is a metal of that colour. */
    private void readGlossiness(Entry entry, Entry table, Material.Builder material) {
        readColor(table, "diffuseFactor", material);
        if (table.has("specularGlossinessTexture")) {
            Optional.ofNullable(textures.get(entry, TextureRole.SPECULAR_GLOSSINESS))
                    .ifPresent(texture -> glossiness.apply(table, texture, material));
            return;
        }
        material.roughness(1 - table.fraction("glossinessFactor", 1));
        Rgb specular = table.color("specularFactor", Rgb.WHITE);
        float diffuse = table.color("diffuseFactor", Rgb.WHITE).max();
        if (specular.max() > Math.max(diffuse, MIN_METAL_F0)) {
            material.metallic(1).baseColor(reflectance(specular)).baseColorTexture(null);
        } else if (specular.max() == 0) {
            material.specular(0);
        }
    }

    private void readEmission(Entry entry, Material.Builder material) {
        Texture texture = textures.get(entry, TextureRole.EMISSION);
        // Without the texture that confines it, the emission would light up the whole surface.
        if (texture != null || TextureRole.EMISSION.in(entry).isEmpty()) {
            float strength = entry.extension(Extensions.EMISSIVE_STRENGTH)
                    .map(found -> found.number("emissiveStrength", 1))
                    .orElse(1f);
            material.emission(entry.color("emissiveFactor", Rgb.BLACK).times(Math.max(0, strength)))
                    .emissionTexture(texture);
        }
    }

    private void readDielectric(Entry entry, Material.Builder material) {
        entry.extension(Extensions.IOR).ifPresent(table -> {
            float ior = table.number("ior", Material.DEFAULT.ior());
            // The extension writes an infinite index as 0.
            material.ior(ior == 0 ? MAX_IOR : Scalars.clamp(ior, 1, MAX_IOR));
        });
        entry.extension(Extensions.SPECULAR)
                .ifPresent(table -> material.specular(table.fraction("specularFactor", 1))
                        .specularColor(table.color("specularColorFactor", Rgb.WHITE))
                        .specularTexture(textures.get(entry, TextureRole.SPECULAR))
                        .specularColorTexture(textures.get(entry, TextureRole.SPECULAR_COLOR)));
        // A thickness only says that there is a volume: rays measure the mesh itself.
        Optional<Entry> volume =
                entry.extension(Extensions.VOLUME).filter(table -> table.number("thicknessFactor", 0) > 0);
        // The extension gives doubleSided no effect on a volume's boundary.
        volume.ifPresent(table -> material.volume(readVolume(entry, table)).doubleSided(true));
        entry.extension(Extensions.TRANSMISSION)
                .ifPresent(table -> material.transmission(table.fraction("transmissionFactor", 0))
                        .transmissionTexture(textures.get(entry, TextureRole.TRANSMISSION))
                        .thinWalled(volume.isEmpty()));
    }

    private static Volume readVolume(Entry entry, Entry table) {
        float distance = table.number("attenuationDistance", 0);
        return new Volume(
                reflectance(table.color("attenuationColor", Rgb.WHITE)),
                // Some exporters write an infinite distance as 0.
                distance > 0 ? distance : Float.POSITIVE_INFINITY,
                entry.extension(Extensions.DISPERSION)
                        .map(found -> Math.max(0, found.number("dispersion", 0)))
                        .orElse(0f));
    }

    private static void readColor(Entry table, String key, Material.Builder material) {
        float alpha = (float) table.numbers(key, 1, 1, 1, 1)[3];
        material.baseColor(reflectance(table.color(key, Rgb.WHITE))).alpha(Scalars.clamp(alpha, 0, 1));
    }

    static Rgb reflectance(Rgb color) {
        return color.max() > 1
                ? new Rgb(color.red() / color.max(), color.green() / color.max(), color.blue() / color.max())
                : color;
    }
}
