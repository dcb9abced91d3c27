#include "sim/engine/pools/pallet_pool.hpp"

#include <algorithm>

namespace shoptwin {

void PalletPool::note_vacancy() const {
  std::erase(spindle->group->vacant, spindle);
  if (is_vacant()) spindle->group->add_vacant(*spindle);
}

Pallet* PalletPool::pallet_set_up_for(const SetupSheet& sheet) {
  if (!is_set_up_for(sheet)) return nullptr;
  if (at_station != nullptr && !station->job) return at_station->free_face_for(sheet) != nullptr ? at_station : nullptr;
  Pallet* best = nullptr;
  for (Pallet& pallet : pallets) {
    if (pallet.is_free() && (best == nullptr || pallet.freed < best->freed) && pallet.free_face_for(sheet) != nullptr)
      best = &pallet;
  }
  return best;
}

void PalletPool::set_up(Face& face, const SetupSheet* sheet) {
  if (face.set_up_for != nullptr) --faces_by_kind_[face.set_up_for->kind];
  face.set_up_for = sheet;
  if (sheet == nullptr) return;
  face.family = sheet->family;
  if (sheet->kind >= count_of(faces_by_kind_)) faces_by_kind_.resize(sheet->kind + 1);
  ++faces_by_kind_[sheet->kind];
}

void PalletPool::clamp(Pallet& pallet, Copy* fixture, int faces) {
  assert(pallet.is_free());
  for (Face& face : pallet.faces) set_up(face, nullptr);
  pallet.faces.resize(faces);
  pallet.fixture = fixture;
}

}  // namespace shoptwin
