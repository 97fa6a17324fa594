package org.niftrace.formats.internal.gltf;

import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Sheen;

/** Reads the extensions that change a material's reflection or lie over it: anisotropy, iridescence, sheen and clearcoat. */
final class MaterialLayers {
    private final MaterialTextures textures;

    MaterialLayers(MaterialTextures textures) {
        this.textures = textures;
    }

    void read(Entry entry, Material.Builder material) {
        entry.extension(Extensions.ANISOTROPY).ifPresent(table -> material.anisotropy(anisotropy(entry, table)));
        entry.extension(Extensions.IRIDESCENCE).ifPresent(table -> material.iridescence(iridescence(entry, table)));
        entry.extension(Extensions.SHEEN).ifPresent(table -> material.sheen(sheen(entry, table)));
        entry.extension(Extensions.CLEARCOAT).ifPresent(table -> material.clearcoat(clearcoat(entry, table)));
    }

    private Anisotropy anisotropy(Entry entry, Entry table) {
        return new Anisotropy(
                table.fraction("anisotropyStrength", 0),
                table.number("anisotropyRotation", 0),
                textures.get(entry, TextureRole.ANISOTROPY));
    }

    private Iridescence iridescence(Entry entry, Entry table) {
        return new Iridescence(
                table.fraction("iridescenceFactor", 0),
                Scalars.clamp(table.number("iridescenceIor", Iridescence.NONE.ior()), 1, Materials.MAX_IOR),
                Math.max(0, table.number("iridescenceThicknessMinimum", Iridescence.NONE.thicknessMinimum())),
                Math.max(0, table.number("iridescenceThicknessMaximum", Iridescence.NONE.thicknessMaximum())),
                textures.get(entry, TextureRole.IRIDESCENCE),
                textures.get(entry, TextureRole.IRIDESCENCE_THICKNESS));
    }

    private Sheen sheen(Entry entry, Entry table) {
        return new Sheen(
                Materials.reflectance(table.color("sheenColorFactor", Rgb.BLACK)),
                table.fraction("sheenRoughnessFactor", 0),
                textures.get(entry, TextureRole.SHEEN_COLOR),
                textures.get(entry, TextureRole.SHEEN_ROUGHNESS));
    }

    private Clearcoat clearcoat(Entry entry, Entry table) {
        return new Clearcoat(
                table.fraction("clearcoatFactor", 0),
                table.fraction("clearcoatRoughnessFactor", 0),
                textures.get(entry, TextureRole.CLEARCOAT),
                textures.get(entry, TextureRole.CLEARCOAT_ROUGHNESS),
                textures.get(entry, TextureRole.CLEARCOAT_NORMAL),
                TextureRole.CLEARCOAT_NORMAL.scaleIn(entry));
    }
}
