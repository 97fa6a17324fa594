package org.niftrace.visibility.internal.baked;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.internal.scene.WorldTileWindow;

/** One cell's visible triangles: for each instance that has any, a bit mask of triangles for each cluster. */
public record CellSet(Map<CellSet.Spot, long[]> masks) {
    /** Names an instance independently of the camera, unlike its id. Column and row are 0 if it is in no tile. */
    public record Spot(int column, int row, int number) {
        public static Spot of(World world, int id) {
            if (id < world.untiledCount) {
                return new Spot(0, 0, id);
            }
            WorldTileWindow tiles = world.requireTiles();
            return new Spot(
                    tiles.middleColumn + tiles.columnOf(id), tiles.middleRow + tiles.rowOf(id), tiles.numberOf(id));
        }
    }

    /** The inverse of {@link #pack}. */
    static CellSet unpack(byte[] packed) {
        Map<Spot, long[]> masks = new LinkedHashMap<>();
        try (DataInputStream input = new DataInputStream(
                new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(packed))))) {
            for (int left = input.readInt(); left > 0; left--) {
                Spot spot = new Spot(input.readInt(), input.readInt(), input.readInt());
                LongBuffer words = ByteBuffer.wrap(input.readNBytes(input.readInt() * Long.BYTES))
                        .asLongBuffer();
                long[] own = new long[words.remaining()];
                words.get(own);
                masks.put(spot, own);
            }
        } catch (IOException failure) {
            throw new BadInputException("a visible set is corrupt; bake it again", failure);
        }
        return new CellSet(masks);
    }

    byte[] pack() {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DataOutputStream output =
                new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(packed)))) {
            output.writeInt(masks.size());
            for (Map.Entry<Spot, long[]> entry : masks.entrySet()) {
                Spot spot = entry.getKey();
                for (int number : new int[] {spot.column, spot.row, spot.number, entry.getValue().length}) {
                    output.writeInt(number);
                }
                for (long mask : entry.getValue()) {
                    output.writeLong(mask);
                }
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return packed.toByteArray();
    }
}
