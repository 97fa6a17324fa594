package org.niftrace.formats.internal.obj;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;
import org.niftrace.formats.internal.geometry.Phong;

/** The statements of one MTL material, by their keywords in lower case, and the nearest {@link Material} to them. */
final class MtlMaterial {
    // Values of "illum". Maya also writes those of dissolving glass for opaque surfaces.
    private static final int HIGHLIGHTS = 2;
    private static final Set<Integer> MIRRORS = Set.of(3, 5, 8);
    private static final Set<Integer> DISSOLVING_GLASS = Set.of(4, 9);
    private static final Set<Integer> REFRACTING_GLASS = Set.of(6, 7);

    // What Blender means by some of them.
    private static final int BLENDER_METAL = 3;
    private static final int BLENDER_METAL_AND_ALPHA = 6;
    private static final int BLENDER_ALPHA = 9;

    private static final float BLENDER_MAX_EXPONENT = 1000;

    /** Exporters write this Ks for the reflection of an ordinary dielectric. */
    private static final float ORDINARY_SPECULAR = 0.5f;

    private static final float MAX_IOR = 10;

    // Filled by MtlReader.
    final Map<String, Rgb> colors = new HashMap<>();
    final Map<String, Float> numbers = new HashMap<>();
    final Set<String> unsupported = new HashSet<>();
    final Map<String, MtlMap> maps = new HashMap<>();

    final Path library;
    final boolean isFromBlender;

    MtlMaterial(Path library, boolean isFromBlender) {
        this.library = library;
        this.isFromBlender = isFromBlender;
    }

    /** What would change the look, but is left out. */
    Set<String> unsupportedFeatures() {
        Set<String> features = new HashSet<>(unsupported);
        Map.of("ps", "sheen", "pc", "clearcoat", "aniso", "anisotropy").forEach((keyword, feature) -> {
            if (number(keyword, 0) > 0) {
                features.add(feature);
            }
        });
        return features;
    }

    /** All but the emission and the maps, which {@link MtlTextures} adds. */
    Material.Builder withoutMaps() {
        Material.Builder material = Material.builder();
        // Exporters write 0 or 1 where they have no index of refraction.
        if (number("ni", 1) > 1) {
            material.ior(Math.min(number("ni", 1), MAX_IOR));
        }
        if (isGlassBySpecification()) {
            return material.transmission(1).roughness(fraction("pr", 0)).baseColor(glassTint());
        }
        material.baseColor(reflectance(color("kd", Material.DEFAULT.baseColor())));
        if (isPrincipled()) {
            setPrincipled(material);
        } else if (hasPbrExtension()) {
            material.metallic(fraction("pm", 0)).roughness(fraction("pr", highlightRoughness()));
        } else if (isMirror()) {
            material.metallic(1).roughness(0).baseColor(reflectance(color("ks", Rgb.BLACK)));
        } else {
            material.specular(specular()).roughness(highlightRoughness());
        }
        // Other exporters disagree on whether 0 or 1 is opaque, and mean no surface to be invisible.
        if (isDissolved() && (opacity() > 0 || isPrincipled())) {
            material.alpha(Math.max(0, opacity())).alphaMode(Material.AlphaMode.BLEND);
        }
        return material;
    }

    MtlMap map(String keyword) {
        return Objects.requireNonNull(maps.get(keyword));
    }

    /** Whether the values are those of Blender's Principled BSDF. An illum that Blender would not write was edited in. */
    private boolean isPrincipled() {
        return isFromBlender
                && switch (illuminationModel()) {
                    case 0, 1, HIGHLIGHTS, BLENDER_ALPHA -> true;
                    case BLENDER_METAL -> blenderMetallic() > 0;
                    case BLENDER_METAL_AND_ALPHA -> isDissolved();
                    default -> false;
                };
    }

    private void setPrincipled(Material.Builder material) {
        // Ns is 1000 (1 - roughness)².
        float roughness = numbers.containsKey("ns")
                ? 1 - Scalars.sqrt(Scalars.clamp(number("ns", 0) / BLENDER_MAX_EXPONENT, 0, 1))
                : Material.DEFAULT.roughness();
        material.metallic(blenderMetallic())
                .roughness(fraction("pr", roughness))
                .specular(specular());
        if (hasPbrExtension()) {
            material.transmission(Math.min(color("tf", Rgb.BLACK).max(), 1));
        }
    }

    /** Ka is the metallic share of a metal, and 1 for anything else. */
    private float blenderMetallic() {
        boolean isMetal = illuminationModel() == BLENDER_METAL || illuminationModel() == BLENDER_METAL_AND_ALPHA;
        return fraction("pm", isMetal ? color("ka", Rgb.WHITE).max() : 0);
    }

    private boolean hasPbrExtension() {
        return numbers.containsKey("pr")
                || numbers.containsKey("pm")
                || maps.containsKey("map_pr")
                || maps.containsKey("map_pm");
    }

    private float specular() {
        return illuminationModel() < HIGHLIGHTS
                ? 0
                : Math.min(color("ks", Rgb.BLACK).max() / ORDINARY_SPECULAR, 1);
    }

    private int illuminationModel() {
        return (int) number("illum", HIGHLIGHTS);
    }

    private boolean isDissolved() {
        return opacity() < 1;
    }

    private float opacity() {
        return number("d", 1 - number("tr", 0));
    }

    boolean isGlassBySpecification() {
        return !isPrincipled()
                && (REFRACTING_GLASS.contains(illuminationModel())
                        || (DISSOLVING_GLASS.contains(illuminationModel()) && isDissolved()));
    }

    /** A reflecting surface whose diffuse colour is the stronger is polished paint, not metal. */
    private boolean isMirror() {
        return MIRRORS.contains(illuminationModel())
                && !maps.containsKey("map_kd")
                && color("ks", Rgb.BLACK).max() > color("kd", Rgb.BLACK).max();
    }

    /** Only Tf's hue counts, because files disagree on whether 0 or 1 is clear. */
    private Rgb glassTint() {
        Rgb filter = color("tf", Rgb.WHITE);
        float brightest = filter.max();
        return brightest == 0
                ? Rgb.WHITE
                : new Rgb(filter.red() / brightest, filter.green() / brightest, filter.blue() / brightest);
    }

    private float highlightRoughness() {
        return numbers.containsKey("ns") ? Phong.roughness(number("ns", 0)) : Material.DEFAULT.roughness();
    }

    private static Rgb reflectance(Rgb color) {
        return new Rgb(Math.min(color.red(), 1), Math.min(color.green(), 1), Math.min(color.blue(), 1));
    }

    Rgb color(String keyword, Rgb fallback) {
        return colors.getOrDefault(keyword, fallback);
    }

    private float number(String keyword, float fallback) {
        return numbers.getOrDefault(keyword, fallback);
    }

    private float fraction(String keyword, float fallback) {
        return Scalars.clamp(number(keyword, fallback), 0, 1);
    }
}
