package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.scene.Surface;

/**
 * Thin glass that is smooth enough for light to pass it straight. Rays pass it before shading, shadow rays too, so its
 * {@link Bsdf} leaves that light out.
 */
public final class ClearPane {
    /** The lobe is then under half a degree wide. */
    static final float MAX_ROUGHNESS = 0.08f;

    private ClearPane() {}

    /** Whether any point of the material may be clear. */
    public static boolean mayBe(Material material) {
        return material.isGlass()
                && material.thinWalled()
                && !material.unlit()
                && (material.roughness() <= MAX_ROUGHNESS || material.metallicRoughnessTexture() != null);
    }

    /** The share of light that passes straight along a direction; zero unless the surface is clear there. */
    public static Vector3f transmittance(Surface surface, Vector3f direction, Vector3f destination) {
        Material material = surface.material;
        if (!mayBe(material) || material.roughness() * surface.factors.y > MAX_ROUGHNESS) {
            return destination.zero();
        }
        float glass = (1 - material.metallic() * surface.factors.z) * material.transmission() * surface.factors.x;
        float reflected =
                material.specular() * Fresnel.dielectric(Math.abs(surface.normal.dot(direction)), material.ior());
        return surface.baseColor.mul(glass * (1 - reflected), destination);
    }
}
