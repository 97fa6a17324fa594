// Chooses a leaf of a light tree in proportion to what it may give to a surface (Conty Estevez and Kulla 2018).
#pragma once

#include "core/Scalars.cuh"
#include "shared/LightStructs.cuh"

class LightTreeWalker {
public:
    // The probability is 0 if no light reaches the receiver. The remainder is what is left of the random number.
    struct Choice {
        int leaf;
        float probability;
        float remainder;
    };

    // The normal is zero for a receiver that takes light from both sides.
    __device__ LightTreeWalker(const LightTree& tree, Vec3 receiver, Vec3 normal)
        : tree(tree), point(receiver * tree.scale), normal(normal) {}

    __device__ Choice choose(float uniform) const {
        float probability = 1;
        int child = tree.nodes[java::LightTree::ROOT].child;
        while (child >= 0) {
            float first = shareOf(child);
            if (!(first >= 0)) {
                return {};
            }
            bool takesFirst = uniform < first;
            float share = takesFirst ? first : 1 - first;
            uniform = fminf((takesFirst ? uniform : uniform - first) / share, BELOW_ONE);
            probability *= share;
            child = tree.nodes[takesFirst ? child : child + 1].child;
        }
        return {~child, probability, uniform};
    }

    __device__ float probabilityOf(int leaf) const {
        float product = 1;
        for (int node = tree.nodeOfLeaf[leaf]; node != java::LightTree::ROOT; node = tree.nodes[node].parent) {
            float first = shareOf(node & ~1);
            product *= node & 1 ? 1 - first : first;
        }
        return product > 0 ? product : 0;
    }

private:
    const LightTree& tree;
    Vec3 point;
    Vec3 normal;

    __device__ static float complement(float sineOrCosine) { return sqrtf(fabsf(1 - square(sineOrCosine))); }

    // The cosine of one angle less another, or 1 if the other is larger.
    __device__ static float reduced(float cosine, float otherCosine, float otherSine) {
        return cosine >= otherCosine ? 1 : cosine * otherCosine + complement(cosine) * otherSine;
    }

    // Of the first of two siblings; NaN if neither has any importance.
    __device__ float shareOf(int first) const {
        float own = importance(tree.nodes[first]);
        return own / (own + importance(tree.nodes[first + 1]));
    }

    __device__ float importance(const LightNode& node) const {
        Vec3 away = point - node.center;
        float distanceSquare = dot(away, away);
        float radiusSquare = fmaxf(square(node.radius), java::LightNode::MIN_SQUARE);
        if (distanceSquare <= radiusSquare) {
            return node.share / radiusSquare;
        }
        float inverse = 1 / sqrtf(distanceSquare);
        float sinSize = node.radius * inverse;
        float cosSize = complement(sinSize);
        float cosAxis = dot(node.axis, away) * inverse;
        float cosEmitted = reduced(
            reduced(node.twoSided ? fabsf(cosAxis) : cosAxis, node.cosSpread, node.sinSpread), cosSize, sinSize);
        float cosReceived = dot(normal, normal) == 0 ? 1 : reduced(-dot(normal, away) * inverse, cosSize, sinSize);
        return cosEmitted > node.cosFalloff && cosReceived > 0
            ? node.share * fmaxf(cosEmitted, java::LightNode::ANGLE_SLACK) * cosReceived / distanceSquare
            : 0;
    }
};
