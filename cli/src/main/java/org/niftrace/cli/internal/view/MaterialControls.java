package org.niftrace.cli.internal.view;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;

/** The keys of a material that the page edits. None of them names a file. */
final class MaterialControls {
    private static final String COLOR = "baseColor";
    private static final Map<String, Function<Material, Float>> FACTORS = Map.of(
            "roughness", Material::roughness,
            "metallic", Material::metallic,
            "transmission", Material::transmission,
            "clearcoat", material -> material.clearcoat().factor());

    private MaterialControls() {}

    /** The edits of all materials, with a form's changes to the one that it names. Its field {@code reset} takes all back. */
    static Map<String, Map<String, Object>> edited(Map<String, Map<String, Object>> edits, Form form) {
        String name = form.text("material");
        Map<String, Object> keys = new TreeMap<>(form.has("reset") ? Map.of() : edits.getOrDefault(name, Map.of()));
        FACTORS.keySet().stream().filter(form::has).forEach(key -> keys.put(key, form.number(key, 0, 1, 0)));
        if (form.has(COLOR)) {
            Rgb color = Rgb.parse(form.text(COLOR))
                    .filter(given -> given.max() <= 1)
                    .orElseThrow(() -> new IllegalArgumentException(COLOR + " must be R,G,B from 0 to 1"));
            keys.put(COLOR, channelsOf(color));
        }
        Map<String, Map<String, Object>> all = new TreeMap<>(edits);
        all.put(name, keys);
        all.values().removeIf(Map::isEmpty);
        return all;
    }

    static Map<String, Object> valuesOf(Material material) {
        Map<String, Object> values = new TreeMap<>();
        FACTORS.forEach((key, getter) -> values.put(key, getter.apply(material)));
        values.put(COLOR, channelsOf(material.baseColor()));
        return values;
    }

    private static List<Float> channelsOf(Rgb color) {
        return List.of(color.red(), color.green(), color.blue());
    }
}
