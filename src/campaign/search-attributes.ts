import { defineSearchAttributeKey } from '@temporalio/common';

export const SEARCH_ATTRIBUTES = {
  campaign: defineSearchAttributeKey('QratchetCampaign', 'KEYWORD'),
  rung: defineSearchAttributeKey('QratchetRung', 'INT'),
  bestScore: defineSearchAttributeKey('QratchetBestScore', 'DOUBLE'),
};
