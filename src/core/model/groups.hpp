// Items bucketed by a small integer key, in one flat vector and in their original order.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace lagnet {

template <class Item>
class Groups {
  public:
    Groups() = default;

    template <class Source, class KeyOf, class ItemOf>
    Groups(std::size_t keys, const Source& source, KeyOf key_of, ItemOf item_of)
        : first_(keys + 2), items_(source.size()) {
        for (const auto& each : source) {
            ++first_[key_of(each) + 2];
        }
        for (std::size_t key = 2; key < first_.size(); ++key) {
            first_[key] += first_[key - 1];
        }
        for (const auto& each : source) {
            items_[first_[key_of(each) + 1]++] = item_of(each);
        }
    }

    template <class KeyOf>
    Groups(std::size_t keys, const std::vector<Item>& source, KeyOf key_of)
        : Groups(keys, source, key_of, [](const Item& item) { return item; }) {}

    std::span<const Item> operator[](std::size_t key) const {
        return {items_.data() + first_[key], items_.data() + first_[key + 1]};
    }

  private:
    std::vector<std::size_t> first_;
    std::vector<Item> items_;
};

}  // namespace lagnet
