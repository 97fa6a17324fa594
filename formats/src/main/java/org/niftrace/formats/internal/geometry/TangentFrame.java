package org.niftrace.formats.internal.geometry;

import java.util.List;
import java.util.Optional;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

/** The texture coordinates that a material's tangents follow. */
public record TangentFrame(int coordinateSet, Texture.Transform transform) {
    /** For each material, the frame of the texture that needs tangents; empty for one that needs none. */
    public static List<Optional<TangentFrame>> of(List<Material> materials) {
        return materials.stream().map(TangentFrame::of).toList();
    }

    private static Optional<TangentFrame> of(Material material) {
        boolean anisotropic = material.anisotropy().strength() > 0;
        return Optional.ofNullable(material.normalTexture())
                .or(() -> Optional.ofNullable(material.clearcoat().normalTexture())
                        .filter(map -> material.clearcoat().factor() > 0))
                .or(() -> Optional.ofNullable(material.anisotropy().texture()).filter(map -> anisotropic))
                .map(texture -> new TangentFrame(texture.coordinateSet(), texture.transform()))
                .or(() -> Optional.of(new TangentFrame(0, Texture.Transform.IDENTITY))
                        .filter(plain -> anisotropic));
    }

    /** A vertex's place along the bitmap to the right, up to an offset. */
    float right(Mesh mesh, int vertex) {
        return transform.uFromU() * mesh.textureCoordinate(coordinateSet, vertex, 0)
                + transform.uFromV() * mesh.textureCoordinate(coordinateSet, vertex, 1);
    }

    /** The same upwards, where a normal map's green points. */
    float up(Mesh mesh, int vertex) {
        return -transform.vFromU() * mesh.textureCoordinate(coordinateSet, vertex, 0)
                - transform.vFromV() * mesh.textureCoordinate(coordinateSet, vertex, 1);
    }
}
