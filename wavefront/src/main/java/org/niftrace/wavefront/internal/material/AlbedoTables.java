package org.niftrace.wavefront.internal.material;

import java.util.List;
import java.util.function.Predicate;
import org.niftrace.core.scene.Material;

/** Copies of the BSDF's tables, for a GPU. One that none of the materials needs is empty. */
public final class AlbedoTables {
    private AlbedoTables() {}

    public static float[] isotropic() {
        return GgxAlbedo.toArray();
    }

    public static float[] anisotropic(List<Material> materials) {
        return copy(
                MicrofacetAlbedo.ANISOTROPIC,
                materials,
                material -> material.anisotropy().strength() > 0);
    }

    public static float[] glass(List<Material> materials) {
        return copy(GlassLoss.TABLE, materials, material -> material.isGlass() && !material.thinWalled());
    }

    public static float[] sheen(List<Material> materials) {
        return copy(
                SheenLobe.ALBEDO,
                materials,
                material -> material.sheen().color().max() > 0);
    }

    private static float[] copy(AlbedoTable table, List<Material> materials, Predicate<Material> needsIt) {
        return materials.stream().anyMatch(needsIt) ? table.toArray() : new float[0];
    }
}
