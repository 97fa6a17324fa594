package org.niftrace.wavefront.internal.material;

import java.util.List;
import org.joml.Vector3f;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/**
 * The BSDFs of a block of surfaces whose materials are of one kind. The common kinds are computed in SIMD lanes, and
 * {@link Bsdf} is the reference for them. One thread's scratch memory.
 */
public interface BsdfLanes {
    /** One for each kind of material, in the order of {@link #kindOf}. */
    static List<BsdfLanes> ofEachKind() {
        return List.of(
                new MatteBsdfLanes(), new OpaqueBsdfLanes(), new GeneralBsdfLanes(true), new GeneralBsdfLanes(false));
    }

    /** The cheapest kind that has all of a material's lobes. */
    static int kindOf(Material material) {
        if (material.transmission() > 0) {
            return 2;
        }
        return LayerFactors.isLayered(material) ? 3 : material.metallic() + material.specular() > 0 ? 1 : 0;
    }

    /** Whether materials of this kind may let light through. */
    default boolean isTransmissive() {
        return false;
    }

    /** Takes what it needs of a surface's material, beyond the base colour. The factors are those of {@link Surface#factors}. */
    default void set(int lane, Material material, Vector3f factors) {}

    /** The same for any surface, which does not face its ray yet. */
    default void set(int lane, Surface surface) {
        set(lane, surface.material, surface.factors);
    }

    /** Evaluates each BSDF towards its light, and samples a direction. */
    void scatter(SurfaceLanes surfaces, Scattering scattering);
}
