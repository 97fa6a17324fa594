package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.scene.Material;

/** A material at one point, as a {@link Bsdf} takes it. Directions are local, with Z along the shading normal. It is reused. */
final class BsdfInputs {
    Material material = Material.DEFAULT;
    final Vector3f baseColor = new Vector3f(1);

    /** What textures multiply the transmission, the roughness and the metallic share by. */
    final Vector3f factors = new Vector3f(1);

    final LayerFactors layers = new LayerFactors();

    /** Solid glass's index of refraction over that of the medium outside it. */
    float relativeIor = material.ior();

    /** Whether the viewer is outside, which only matters to solid glass. */
    boolean front = true;

    /** Whether every lobe is at least {@link Bsdf#BLURRED_ALPHA} wide. */
    boolean regularized;

    /** Towards the viewer. Its Z is positive. */
    final Vector3f outgoing = new Vector3f(0, 0, 1);

    /** Unit normals on the viewer's side. */
    final Vector3f faceNormal = new Vector3f(0, 0, 1);

    final Vector3f coatNormal = new Vector3f(0, 0, 1);

    /** The direction in which anisotropy stretches highlights. Only the direction of its X and Y counts. */
    final Vector3f tangent = new Vector3f(1, 0, 0);

    boolean isSolidGlass() {
        return material.isGlass() && !material.thinWalled();
    }

    /** The roughness that a lobe gets for its own. */
    float regularize(float roughness) {
        return regularized ? Math.max(roughness, Bsdf.BLURRED_ROUGHNESS) : roughness;
    }
}
