package org.niftrace.lsnif.internal.composite;

import java.util.List;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.model.NeuralModel;

/**
 * What rays intersect instead of one object's mesh. Immutable.
 *
 * @param parts the neural parts; empty if the proxy only instances exact triangles
 * @param materials how many material slots the object has
 * @param exact the mesh's triangles that no model replaces
 */
public record Proxy(List<NeuralPart> parts, int materials, ExactTriangles.Numbers exact) {
    public static Proxy whole(NeuralModel model) {
        NeuralPart part = NeuralPart.whole(model, PartReason.CHOSEN, null);
        return new Proxy(List.of(part), part.slots().length, ExactTriangles.Numbers.none());
    }

    /** The box around its models. */
    public Bounds bounds() {
        return parts.stream().map(NeuralPart::bounds).reduce(Bounds.EMPTY, Bounds::union);
    }

    /** Excludes the exact triangles' BVHs. The poses of a mesh share their models. */
    public static long bytesOf(List<Proxy> proxies) {
        return NeuralPart.bytesOf(
                        proxies.stream().flatMap(proxy -> proxy.parts.stream()).toList())
                + proxies.stream()
                        .mapToLong(proxy -> proxy.exact.apart().length() / Byte.SIZE)
                        .sum();
    }
}
