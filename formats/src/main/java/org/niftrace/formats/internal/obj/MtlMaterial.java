package org.niftrace.formats.internal.obj;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.Phong;

/** The statements of one MTL material, by their keywords in lower case, and the nearest {@link Material} to them. */
final class MtlMaterial {
    // Values of "illum". Maya also writes those of dissolving glass for opaque surfaces.
    private static final int HIGHLIGHTS = 2;
    private static final Set<Integer> MIRRORS = Set.of(3, 5, 8);
    private static final Set<Integer> DISSOLVING_GLASS = Set.of(4, 9);
    private static final Set<Integer> REFRACTING_GLASS = Set.of(6, 7);

    /** Exporters write this Ks for the reflection of an ordinary dielectric. */
    private static final float ORDINARY_SPECULAR = 0.5f;

    private static final float MAX_IOR = 10;

    // Filled by MtlReader.
    final Map<String, Rgb> colors = new HashMap<>();
    final Map<String, Float> numbers = new HashMap<>();
    final Set<String> unsupported = new HashSet<>();
    final Map<String, MtlMap> maps = new HashMap<>();

    private final Path library;

    MtlMaterial(Path library) {
        this.library = library;
    }

    /** What would change the look, but is left out. It is complete after {@link #toMaterial}. */
    Set<String> unsupportedFeatures() {
        Set<String> features = new HashSet<>(unsupported);
        Map.of("ps", "sheen", "pc", "clearcoat", "aniso", "anisotropy").forEach((keyword, feature) -> {
            if (number(keyword, 0) > 0) {
                features.add(feature);
            }
        });
        return features;
    }

    Material toMaterial(MtlBitmaps bitmaps) {
        Material.Builder material = Material.builder();
        addEmission(material, bitmaps);
        addNormals(material, bitmaps);
        // Exporters write 0 or 1 where they have no index of refraction.
        if (number("ni", 1) > 1) {
            material.ior(Math.min(number("ni", 1), MAX_IOR));
        }
        if (isGlass()) {
            material.transmission(1).roughness(fraction("pr", 0)).baseColor(glassTint());
        } else if (numbers.containsKey("pr") || numbers.containsKey("pm")) {
            withDiffuse(material, bitmaps).metallic(fraction("pm", 0)).roughness(fraction("pr", highlightRoughness()));
        } else if (isMirror()) {
            material.metallic(1).roughness(0).baseColor(reflectance(color("ks", Rgb.BLACK)));
        } else {
            float specular = illuminationModel() < HIGHLIGHTS
                    ? 0
                    : color("ks", Rgb.BLACK).max() / ORDINARY_SPECULAR;
            withDiffuse(material, bitmaps).specular(Math.min(specular, 1)).roughness(highlightRoughness());
        }
        if (!isGlass()) {
            addAlpha(material, bitmaps);
        }
        return material.build();
    }

    private void addEmission(Material.Builder material, MtlBitmaps bitmaps) {
        Rgb emission = color("ke", Rgb.BLACK);
        if (!maps.containsKey("map_ke")) {
            material.emission(emission);
        }
        // Without the map that confines it, the emission would light up the whole surface.
        texture("map_ke", bitmaps)
                .ifPresent(texture ->
                        material.emissionTexture(texture).emission(emission.max() == 0 ? Rgb.WHITE : emission));
    }

    /** Exporters write both normal maps and height maps as "bump". */
    private void addNormals(Material.Builder material, MtlBitmaps bitmaps) {
        String keyword = maps.containsKey("norm") ? "norm" : "bump";
        texture(keyword, bitmaps).ifPresent(texture -> {
            if (keyword.equals("norm") || MtlBitmaps.isNormalMap(texture.bitmap())) {
                material.normalTexture(texture).normalScale(map(keyword).strength());
            } else {
                unsupported.add("height maps");
            }
        });
    }

    private void addAlpha(Material.Builder material, MtlBitmaps bitmaps) {
        texture("map_d", bitmaps).ifPresent(mask -> {
            Optional<Texture> diffuse = texture("map_kd", bitmaps);
            if (!diffuse.orElse(mask).transform().equals(mask.transform())) {
                unsupported.add("map_d with another scale or offset than map_Kd");
            }
            Bitmap folded = bitmaps.cutOut(diffuse.map(Texture::bitmap), mask.bitmap());
            material.baseColorTexture(
                            map(diffuse.isPresent() ? "map_kd" : "map_d").over(folded))
                    .alphaMode(Material.AlphaMode.MASK);
        });
        // Exporters disagree on whether 0 or 1 is opaque, and no surface is meant to be invisible.
        if (isDissolved() && opacity() > 0) {
            material.alpha(opacity()).alphaMode(Material.AlphaMode.BLEND);
        }
    }

    private Optional<Texture> texture(String keyword, MtlBitmaps bitmaps) {
        return Optional.ofNullable(maps.get(keyword))
                .flatMap(map -> bitmaps.load(library, map).map(map::over));
    }

    private MtlMap map(String keyword) {
        return Objects.requireNonNull(maps.get(keyword));
    }

    private Material.Builder withDiffuse(Material.Builder material, MtlBitmaps bitmaps) {
        Optional<Texture> texture = texture("map_kd", bitmaps);
        texture.ifPresent(material::baseColorTexture);
        // Some exporters write a black Kd where a map takes its place.
        boolean mapAlone = maps.containsKey("map_kd") && color("kd", Rgb.BLACK).max() == 0;
        if (mapAlone) {
            return material.baseColor(texture.isPresent() ? Rgb.WHITE : Material.DEFAULT.baseColor());
        }
        return material.baseColor(reflectance(color("kd", Material.DEFAULT.baseColor())));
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

    private boolean isGlass() {
        return REFRACTING_GLASS.contains(illuminationModel())
                || (DISSOLVING_GLASS.contains(illuminationModel()) && isDissolved());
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

    private Rgb color(String keyword, Rgb fallback) {
        return colors.getOrDefault(keyword, fallback);
    }

    private float number(String keyword, float fallback) {
        return numbers.getOrDefault(keyword, fallback);
    }

    private float fraction(String keyword, float fallback) {
        return Scalars.clamp(number(keyword, fallback), 0, 1);
    }
}
