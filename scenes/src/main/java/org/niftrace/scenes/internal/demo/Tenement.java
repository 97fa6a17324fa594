package org.niftrace.scenes.internal.demo;

import org.joml.Matrix4f;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/** A square house with deep windows and railed balconies on all four sides, standing on the origin. */
final class Tenement {
    static final float SIDE = 21;

    private static final int BAYS = 7;
    private static final float BAY = SIDE / BAYS;
    private static final float STOREY = 3.3f;
    private static final int BALUSTERS = 12;
    private static final Vector3f GLASS = new Vector3f(0.03f, 0.05f, 0.07f);
    private static final Vector3f STONE = new Vector3f(0.72f, 0.69f, 0.62f);
    private static final Vector3f IRON = new Vector3f(0.03f);

    private final PatchMesher mesher = new PatchMesher();
    private final Vector3f plaster;
    /** From the current bay's space, with its wall at z = 0 and its floor at y = 0, to the house's. */
    private final Matrix4f toPlace = new Matrix4f();

    private Tenement(Vector3f plaster) {
        this.plaster = plaster;
    }

    static Mesh build(int storeys, Vector3f plaster) {
        Tenement house = new Tenement(plaster);
        float height = storeys * STOREY;
        house.addBox(SIDE - 0.7f, 0, height, 0.35f - SIDE / 2, SIDE / 2 - 0.35f, GLASS);
        house.addBox(SIDE + 1, height, height + 0.5f, -0.5f - SIDE / 2, SIDE / 2 + 0.5f, STONE);
        for (int place = 0; place < 4 * storeys * BAYS; place++) {
            int bay = place % BAYS;
            int storey = place / BAYS % storeys;
            int side = place / BAYS / storeys;
            house.toPlace
                    .rotationY(side * Scalars.PI / 2)
                    .translate((bay + 0.5f) * BAY - SIDE / 2, storey * STOREY, SIDE / 2);
            house.addBay(storey == 0);
            if (storey > 0 && bay % 2 == 1) {
                house.addBalcony();
            }
        }
        return house.mesher.build();
    }

    private void addBay(boolean onStreet) {
        Vector3f wall = onStreet ? STONE : plaster;
        float pier = onStreet ? 0.35f : 0.8f;
        addBox(BAY - 2 * pier, 0, onStreet ? 0.3f : 0.8f, -0.4f, 0, wall);
        addBox(BAY - 2 * pier, STOREY - 0.6f, STOREY, -0.4f, 0, wall);
        addBox(BAY - 2 * pier + 0.3f, STOREY - 0.62f, STOREY - 0.45f, 0, 0.12f, STONE);
        addBox(0.07f, 0.3f, STOREY - 0.6f, -0.34f, -0.25f, STONE);
        for (int side = -1; side <= 1; side += 2) {
            addBox(side * (BAY - pier) / 2, pier, 0, STOREY, -0.4f, side * 0.002f, wall);
        }
    }

    private void addBalcony() {
        addBox(2.4f, 0, 0.15f, 0, 0.9f, STONE);
        addBox(2.4f, 1.05f, 1.11f, 0.82f, 0.89f, IRON);
        for (int baluster = 0; baluster < BALUSTERS; baluster++) {
            addBox(2.3f * baluster / (BALUSTERS - 1) - 1.15f, 0.04f, 0.15f, 1.05f, 0.83f, 0.87f, IRON);
        }
    }

    private void addBox(float width, float bottom, float top, float back, float front, Vector3f tint) {
        addBox(0, width, bottom, top, back, front, tint);
    }

    private void addBox(float middle, float width, float bottom, float top, float back, float front, Vector3f tint) {
        mesher.addBox(
                new Matrix4f(toPlace)
                        .translate(middle - width / 2, bottom, back)
                        .scale(width, top - bottom, front - back),
                tint);
    }
}
