package org.niftrace.core.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;

import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;

class MaterialPointTest {
    @Test
    void zeroTangentsGiveWayToTheTextureCoordinates() {
        Mesh mesh = Mesh.builder(new float[] {0, 0, 0, 1, 0, 0, 0, 1, 0}, new int[] {0, 1, 2})
                .textureCoordinates(0, new float[] {0, 1, 1, 1, 0, 0})
                .tangents(new float[12])
                .build();
        Texture tilted = Texture.of(Bitmap.ofFloats(1, 1, new float[] {0.74f, 0.8f, 0.82f, 1}));
        SurfacePoint point = new SurfacePoint().moveTo(mesh, 0, 0.3f, 0.3f);

        Vector3f normal = new MaterialPoint(point).mappedNormal(point, mesh, tilted, 1, new Vector3f());

        assertThat(normal.distance(0.48f, 0.6f, 0.64f)).isLessThan(1e-5f);
    }
}
