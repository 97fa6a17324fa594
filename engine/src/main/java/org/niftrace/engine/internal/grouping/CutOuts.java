package org.niftrace.engine.internal.grouping;

import java.util.BitSet;
import java.util.List;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/** Finds the triangles that alpha can really cut. Exporters often mark fully opaque materials as blended. */
public final class CutOuts {
    private static final int OPAQUE_TEXEL = 0xFF;

    private CutOuts() {}

    public static BitSet of(ShadedMesh shadedMesh) {
        BitSet triangles = new BitSet();
        if (!shadedMesh.hasAlpha) {
            return triangles;
        }
        List<Float> alphas =
                shadedMesh.materials().stream().map(CutOuts::minAlpha).toList();
        Mesh mesh = shadedMesh.mesh;
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            Material material = shadedMesh.materialOf(triangle);
            float ofVertices = 1;
            for (int corner = 0; shadedMesh.hasVertexColors() && corner < 3; corner++) {
                ofVertices = Math.min(ofVertices, mesh.color(mesh.vertex(triangle, corner), 3));
            }
            float needed = switch (material.alphaMode()) {
                case OPAQUE -> 0;
                case MASK -> material.alphaCutoff();
                case BLEND -> 1;
            };
            triangles.set(triangle, ofVertices * alphas.get(mesh.materialSlot(triangle)) < needed);
        }
        return triangles;
    }

    private static float minAlpha(Material material) {
        Texture texture = material.baseColorTexture();
        int min = OPAQUE_TEXEL;
        for (int y = 0; texture != null && y < texture.bitmap().height(); y++) {
            for (int x = 0; x < texture.bitmap().width(); x++) {
                min = Math.min(min, texture.bitmap().get(x, y) >>> (3 * Byte.SIZE));
            }
        }
        return material.alpha() * min / OPAQUE_TEXEL;
    }
}
