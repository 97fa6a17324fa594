package org.niftrace.scenes.internal.obj;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;
import org.niftrace.scenes.internal.geometry.TextureFiles;

/** The statements of one MTL material, by their keywords in lower case, and the nearest {@link Material} to them. */
final class MtlMaterial {
    static final String EMISSION_MAPS = "emission maps";

    // Illumination models. Those of dissolving glass are also what Maya writes for opaque surfaces.
    private static final int HIGHLIGHTS = 2;
    private static final Set<Integer> MIRRORS = Set.of(3, 5, 8);
    private static final Set<Integer> DISSOLVING_GLASS = Set.of(4, 9);
    private static final Set<Integer> REFRACTING_GLASS = Set.of(6, 7);

    /** Exporters write this Ks for the reflection of an ordinary dielectric. */
    private static final float ORDINARY_SPECULAR = 0.5f;

    private static final float LARGEST_IOR = 10;

    private final Path library;
    private final Map<String, Rgb> colors = new HashMap<>();
    private final Map<String, Float> numbers = new HashMap<>();
    private final Set<String> unsupported = new HashSet<>();
    private String diffuseMap = "";
    private Texture.Wrap wrap = Texture.Wrap.REPEAT;

    MtlMaterial(Path library) {
        this.library = library;
    }

    void setColor(String keyword, Rgb color) {
        colors.put(keyword, color);
    }

    void setNumber(String keyword, float value) {
        numbers.put(keyword, value);
    }

    void setDiffuseMap(String name, Texture.Wrap wrap) {
        diffuseMap = name;
        this.wrap = wrap;
    }

    void addUnsupported(String feature) {
        unsupported.add(feature);
    }

    /** What would change the look, but is left out. */
    Set<String> unsupportedFeatures() {
        Set<String> features = new HashSet<>(unsupported);
        if (isDissolved() && !isGlass()) {
            features.add("alpha");
        }
        Map.of("ps", "sheen", "pc", "clearcoat", "aniso", "anisotropy").forEach((keyword, feature) -> {
            if (number(keyword, 0) > 0) {
                features.add(feature);
            }
        });
        return features;
    }

    Material toMaterial(TextureFiles textures) {
        Material.Builder material = Material.builder();
        // Without the map that confines it, the emission would light up the whole surface.
        material.emission(unsupported.contains(EMISSION_MAPS) ? Rgb.BLACK : color("ke", Rgb.BLACK));
        // Exporters write 0 or 1 where they have no index.
        if (number("ni", 1) > 1) {
            material.ior(Math.min(number("ni", 1), LARGEST_IOR));
        }
        if (isGlass()) {
            material.transmission(1).roughness(share("pr", 0)).baseColor(glassTint());
        } else if (numbers.containsKey("pr") || numbers.containsKey("pm")) {
            withDiffuse(material, textures).metallic(share("pm", 0)).roughness(share("pr", highlightRoughness()));
        } else if (isMirror()) {
            material.metallic(1).roughness(0).baseColor(reflectance(color("ks", Rgb.BLACK)));
        } else {
            float specular = model() < HIGHLIGHTS ? 0 : color("ks", Rgb.BLACK).max() / ORDINARY_SPECULAR;
            withDiffuse(material, textures).specular(Math.min(specular, 1)).roughness(highlightRoughness());
        }
        return material.build();
    }

    private Material.Builder withDiffuse(Material.Builder material, TextureFiles textures) {
        Optional<Bitmap> bitmap = diffuseMap.isEmpty() ? Optional.empty() : textures.load(library, diffuseMap);
        bitmap.ifPresent(found -> material.baseColorTexture(Texture.of(found).withWrap(wrap, wrap)));
        // Some exporters write a black Kd where a map takes its place.
        boolean mapAlone = !diffuseMap.isEmpty() && color("kd", Rgb.BLACK).max() == 0;
        if (mapAlone) {
            return material.baseColor(bitmap.isPresent() ? Rgb.WHITE : Material.DEFAULT.baseColor());
        }
        return material.baseColor(reflectance(color("kd", Material.DEFAULT.baseColor())));
    }

    private int model() {
        return (int) number("illum", HIGHLIGHTS);
    }

    private boolean isDissolved() {
        return number("d", 1 - number("tr", 0)) < 1;
    }

    private boolean isGlass() {
        return REFRACTING_GLASS.contains(model()) || (DISSOLVING_GLASS.contains(model()) && isDissolved());
    }

    /** A reflecting surface whose diffuse colour is the stronger is polished paint, not metal. */
    private boolean isMirror() {
        return MIRRORS.contains(model())
                && diffuseMap.isEmpty()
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

    /** A Phong exponent n matches a microfacet width of sqrt(2 / (n + 2)) (Walter et al. 2007). */
    private float highlightRoughness() {
        if (!numbers.containsKey("ns")) {
            return Material.DEFAULT.roughness();
        }
        return Scalars.sqrt(Scalars.sqrt(2 / (Math.max(0, number("ns", 0)) + 2)));
    }

    private static Rgb reflectance(Rgb color) {
        return new Rgb(Math.min(color.red(), 1), Math.min(color.green(), 1), Math.min(color.blue(), 1));
    }

    private Rgb color(String keyword, Rgb fallback) {
        return colors.getOrDefault(keyword, fallback);
    }

    private float number(String keyword, float fallback) {
        return numbers.getOrDefault(keyword, fallback);
    }

    private float share(String keyword, float fallback) {
        return Scalars.clamp(number(keyword, fallback), 0, 1);
    }
}
