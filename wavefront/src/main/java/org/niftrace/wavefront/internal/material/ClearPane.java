package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.scene.Surface;

/**
 * Thin glass that is smooth enough for light to pass it straight. Rays pass it before shading, shadow rays too, so its
 * {@link Bsdf} leaves that light out.
 */
public final class ClearPane {
    /** The lobe is then under half a degree wide. */
    static final float MAX_ROUGHNESS = 0.08f;

    /** Scratch memory. */
    private record Layers(BsdfInputs inputs, Bsdf bsdf) {}

    private static final ThreadLocal<Layers> LAYERS =
            ThreadLocal.withInitial(() -> new Layers(new BsdfInputs(), new Bsdf()));

    private ClearPane() {}

    /** Whether any point of the material may be clear. */
    public static boolean mayBe(Material material) {
        return isClear(material, material.metallicRoughnessTexture() == null ? material.roughness() : 0);
    }

    /** The share of light that passes straight along a direction; zero unless the surface is clear there. */
    public static Vector3f transmittance(Surface surface, Vector3f direction, Vector3f destination) {
        Material material = surface.material;
        if (!isClear(material, material.roughness() * surface.factors.y)) {
            return destination.zero();
        }
        // The same cosine as shading has, whether or not the surface faces the ray yet.
        float facing = -Math.copySign(1, surface.faceNormal.dot(direction));
        float cosine = Scalars.clamp(-facing * surface.normal.dot(direction), Surface.MIN_COSINE, 1);
        if (LayerFactors.isLayered(material)) {
            return surface.baseColor.mul(throughLayers(surface, direction, cosine), destination);
        }
        float glass = (1 - material.metallic() * surface.factors.z) * material.transmission() * surface.factors.x;
        float reflected =
                material.specular() * Fresnel.dielectric(cosine, Math.max(material.ior(), Facets.MIN_GLASS_IOR));
        return surface.baseColor.mul(glass * (1 - reflected), destination);
    }

    /** Takes the roughness at a point, before any regularization. */
    static boolean isClear(Material material, float roughness) {
        return material.thinWalled()
                && material.isGlass()
                && roughness <= MAX_ROUGHNESS
                && material.anisotropy().strength() == 0
                && !material.unlit();
    }

    private static float throughLayers(Surface surface, Vector3f direction, float cosine) {
        Layers layers = LAYERS.get();
        BsdfInputs inputs = layers.inputs;
        inputs.material = surface.material;
        inputs.factors.set(surface.factors);
        inputs.layers.set(surface.layers);
        inputs.outgoing.set(Scalars.sqrt(1 - cosine * cosine), 0, cosine);
        // Only the coat normal's angle to the viewer matters.
        float coatCosine = Math.min(Math.abs(surface.coatNormal.dot(direction)), 1);
        inputs.outgoing.mul(coatCosine, inputs.coatNormal).y = Scalars.sqrt(1 - coatCosine * coatCosine);
        layers.bsdf.set(inputs);
        return layers.bsdf.passage();
    }
}
