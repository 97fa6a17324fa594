package org.niftrace.scenes.internal.scenefile;

import java.util.Map;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.scene.Volume;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** Reads and writes the keys of a material's clearcoat, sheen, iridescence, anisotropy and volume. */
final class LayerKeys {
    private final JsonObject keys;
    private final Material base;
    private final Map<TextureRole, Texture> textures;

    /** The base gives what the keys leave out. */
    LayerKeys(JsonObject keys, Material base, Map<TextureRole, Texture> textures) {
        this.base = base;
        this.keys = keys;
        this.textures = textures;
    }

    /** Throws an IllegalArgumentException that names the key of a value that is out of range. */
    Material.Builder addTo(Material.Builder material) {
        return material.clearcoat(clearcoat())
                .sheen(sheen())
                .iridescence(iridescence())
                .anisotropy(anisotropy())
                .volume(volume());
    }

    /** All but the textures. */
    static JsonMembers write(Material material) {
        Clearcoat coat = material.clearcoat();
        Iridescence film = material.iridescence();
        Volume volume = material.volume();
        return new JsonMembers()
                .put("clearcoat", coat.factor(), Clearcoat.NONE.factor())
                .put("clearcoatRoughness", coat.roughness(), Clearcoat.NONE.roughness())
                .put("clearcoatNormalScale", coat.normalScale(), Clearcoat.NONE.normalScale())
                .put("sheenColor", material.sheen().color(), Sheen.NONE.color())
                .put("sheenRoughness", material.sheen().roughness(), Sheen.NONE.roughness())
                .put("iridescence", film.factor(), Iridescence.NONE.factor())
                .put("iridescenceIor", film.ior(), Iridescence.NONE.ior())
                .put("iridescenceThicknessMinimum", film.thicknessMinimum(), Iridescence.NONE.thicknessMinimum())
                .put("iridescenceThicknessMaximum", film.thicknessMaximum(), Iridescence.NONE.thicknessMaximum())
                .put("anisotropyStrength", material.anisotropy().strength(), Anisotropy.NONE.strength())
                .put("anisotropyRotation", material.anisotropy().rotation(), Anisotropy.NONE.rotation())
                .put("attenuationColor", volume.attenuationColor(), Volume.CLEAR.attenuationColor())
                .put("attenuationDistance", volume.attenuationDistance(), Volume.CLEAR.attenuationDistance())
                .put("dispersion", volume.dispersion(), Volume.CLEAR.dispersion());
    }

    private Clearcoat clearcoat() {
        return new Clearcoat(
                number("clearcoat", base.clearcoat().factor()),
                number("clearcoatRoughness", base.clearcoat().roughness()),
                textures.get(TextureRole.CLEARCOAT),
                textures.get(TextureRole.CLEARCOAT_ROUGHNESS),
                textures.get(TextureRole.CLEARCOAT_NORMAL),
                number("clearcoatNormalScale", base.clearcoat().normalScale()));
    }

    private Sheen sheen() {
        return new Sheen(
                color("sheenColor", base.sheen().color()),
                number("sheenRoughness", base.sheen().roughness()),
                textures.get(TextureRole.SHEEN_COLOR),
                textures.get(TextureRole.SHEEN_ROUGHNESS));
    }

    private Iridescence iridescence() {
        return new Iridescence(
                number("iridescence", base.iridescence().factor()),
                number("iridescenceIor", base.iridescence().ior()),
                number("iridescenceThicknessMinimum", base.iridescence().thicknessMinimum()),
                number("iridescenceThicknessMaximum", base.iridescence().thicknessMaximum()),
                textures.get(TextureRole.IRIDESCENCE),
                textures.get(TextureRole.IRIDESCENCE_THICKNESS));
    }

    private Anisotropy anisotropy() {
        return new Anisotropy(
                number("anisotropyStrength", base.anisotropy().strength()),
                number("anisotropyRotation", base.anisotropy().rotation()),
                textures.get(TextureRole.ANISOTROPY));
    }

    private Volume volume() {
        return new Volume(
                color("attenuationColor", base.volume().attenuationColor()),
                number("attenuationDistance", base.volume().attenuationDistance()),
                number("dispersion", base.volume().dispersion()));
    }

    private float number(String key, float byDefault) {
        return keys.optional(key).map(JsonValue::asFloat).orElse(byDefault);
    }

    private Rgb color(String key, Rgb byDefault) {
        return keys.optional(key).map(Colors::read).orElse(byDefault);
    }
}
