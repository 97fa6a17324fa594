package org.niftrace.lsnif.internal.bending;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.niftrace.core.internal.scene.VertexNormals;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.composite.Proxy;

/** Makes the proxy of a rest pose stand for other poses of its mesh. Triangles that no patch can follow become exact. Immutable. */
public final class ProxyBender {

    /** A pose that leaves more than this share of the modelled triangles exact is better served by one BVH. */
    private static final double MAX_EXACT_SHARE = 0.6;

    private final Proxy proxy;
    private final List<PartBender> parts;

    public ProxyBender(Mesh rest, Proxy proxy) {
        this.proxy = proxy;
        // The mesh's own normals may be missing, or stylized.
        float[] normals = VertexNormals.areaWeighted(rest);
        parts = proxy.parts().stream()
                .map(part -> new PartBender(rest, normals, proxy.exact().apart(), part))
                .toList();
    }

    /** Empty if the models cannot follow the pose at a gain. */
    public Optional<Proxy> bend(Mesh posed) {
        List<NeuralPart> patches = new ArrayList<>();
        BitSet unfitted = new BitSet();
        for (PartBender part : parts) {
            for (PartBender.Piece piece : part.bend(posed)) {
                if (piece.patch() != null) {
                    patches.add(piece.patch());
                } else {
                    piece.blocks().forEach(block -> block.vertices().forEach(unfitted::set));
                }
            }
        }
        BitSet exact = (BitSet) proxy.exact().all().clone();
        int exactAtRest = exact.cardinality();
        for (int triangle = 0; !unfitted.isEmpty() && triangle < posed.triangleCount(); triangle++) {
            if (unfitted.get(posed.vertex(triangle, 0))
                    && unfitted.get(posed.vertex(triangle, 1))
                    && unfitted.get(posed.vertex(triangle, 2))) {
                exact.set(triangle);
            }
        }
        if (patches.isEmpty()
                || exact.cardinality() - exactAtRest > MAX_EXACT_SHARE * (posed.triangleCount() - exactAtRest)) {
            return Optional.empty();
        }
        // Pieces that are equal at rest are not in a pose, so they share no BVH.
        return Optional.of(new Proxy(
                patches,
                proxy.materials(),
                new ExactTriangles.Numbers(exact, proxy.exact().apart(), List.of())));
    }
}
